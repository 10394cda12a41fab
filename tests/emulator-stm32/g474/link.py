"""The line protocol to the harness."""

import os

from .clock import NANOSECOND, Clock

STDIN = 0
STDOUT = 1


class Link:
    """It is synchronous, so emulated time stands still during a question."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._unsent: list[str] = []
        self.busy_millis = 0
        """For how long the harness has asked that another task keep the executor."""

    def tell(self, message: str) -> None:
        """Queues a message that has no answer."""
        self._unsent.append(f"{self._clock.now // NANOSECOND} {message}\n")

    def tell_bytes(self, message: str, data: bytes) -> None:
        self.tell(" ".join((message, *map(str, data))))

    def ask(self, message: str) -> int:
        """Sends a message whose answer is a number."""
        return self.number(self.ask_for_words(message))

    def number(self, words: list[bytes]) -> int:
        """Reads an answer that is a number, and notes the busy task that may follow it."""
        if len(words) > 1:
            self.busy_millis = int(words[1])
        return int(words[0])

    def ask_for_words(self, message: str) -> list[bytes]:
        """Sends a message and waits for its answer. Raises `EOFError` if the harness hangs up instead."""
        self.tell(message)
        self.flush()
        answer = b""
        while not answer.endswith(b"\n"):
            chunk = os.read(STDIN, 256)
            if not chunk:
                raise EOFError
            answer += chunk
        return answer.split()

    def flush(self) -> None:
        """Sends what is queued."""
        data = "".join(self._unsent).encode()
        self._unsent.clear()
        while data:
            data = data[os.write(STDOUT, data) :]

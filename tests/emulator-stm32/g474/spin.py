"""Gets through firmware's busy waits without running each turn of them."""

from .clock import MILLISECOND

TURNS = 3
LONG = MILLISECOND
LONG_STEPS = 128


class Spin:
    """Recognises a loop around the timer's count: reads of it at even gaps, with no write to a peripheral.

    Such a loop skips to the next tick. Once it has lasted 1 ms, each turn takes 1/128 of its age. So a
    wait never ends early, and a long one ends at most 0.8 % late.
    """

    def __init__(self) -> None:
        self._last_read = 0
        self.end()

    def end(self) -> None:
        """The firmware has slept or done something."""
        self._gap = self._turns = 0
        self._began: int | None = None

    def skip(self, now: int, instructions: int, next_tick: int) -> int:
        """Notes a read of the count, and gives the instant to which the core may skip."""
        gap, self._last_read = instructions - self._last_read, instructions
        self._turns = self._turns + 1 if gap == self._gap else 1
        self._gap = gap
        if self._began is None:
            self._began = now
        age = now - self._began
        tick = next_tick if self._turns >= TURNS else now
        return max(tick, now + age // LONG_STEPS) if age >= LONG else tick

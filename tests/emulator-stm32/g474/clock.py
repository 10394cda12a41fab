"""Emulated time, in picoseconds since reset."""

NANOSECOND = 10**3
MICROSECOND = 10**6
MILLISECOND = 10**9
SECOND = 10**12
NEVER = 1 << 80


class Clock:
    """The present instant. The core advances it while it runs, and the MCU while the core sleeps."""

    def __init__(self) -> None:
        self.now = 0

"""How I2C1 moves the two lines: a START, a bit and a STOP, with the timing of TIMINGR."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Self, TypeVar

from .clock import MICROSECOND, NANOSECOND, SECOND
from .lines import Lines
from .peripheral import field

T = TypeVar("T")
Steps = Generator[int | None, None, T]
"""Work that takes time. It yields how long to wait, or `None` to wait until firmware touches the block."""

ANALOG_FILTER = 50 * NANOSECOND
LONGEST_LOOK = 100 * MICROSECOND
"""A line that is held low is looked at ever less often, but at least this often."""


class ArbitrationLostError(Exception):
    """SDA was low where the block had let it go."""


@dataclass(frozen=True)
class Timing:
    """The shortest times that the reference manual allows: edges are instant, and filters at their least."""

    hold: int
    """From the fall of SCL to the change of SDA."""
    setup: int
    """From there to the release of SCL."""
    high: int

    @classmethod
    def of(cls, timingr: int, kernel_hz: int, analog_filter: bool, digital_filter: int) -> Self:
        cycle = -(-SECOND // kernel_hz)
        step = (field(timingr, 28, 4) + 1) * cycle
        sync = (2 + digital_filter) * cycle + analog_filter * ANALOG_FILTER
        hold = sync + field(timingr, 16, 4) * step + cycle
        low = sync + (field(timingr, 0, 8) + 1) * step
        setup = max(low - hold, (field(timingr, 20, 4) + 1) * step)
        return cls(hold, setup, high=sync + (field(timingr, 8, 8) + 1) * step)

    @property
    def low(self) -> int:
        return self.hold + self.setup


class Bits:
    """Between two of these steps the block holds SCL low, until the STOP."""

    def __init__(self, lines: Lines, timing: Timing) -> None:
        self._sense = lines.sense_from_block
        self._scl = lines.scl.drive_from_block
        self._sda = lines.sda.drive_from_block
        self._timing = timing

    def wait_for_free_bus(self) -> Steps[None]:
        yield from self._wait_for_scl(and_sda=True)
        yield self._timing.low

    def start(self) -> Steps[None]:
        self._sda(False)
        yield self._timing.high
        self._scl(False)

    def repeat_start(self) -> Steps[None]:
        if not (yield from self._rise(True)):
            raise ArbitrationLostError
        yield self._timing.low
        yield from self.start()

    def stop(self) -> Steps[None]:
        """Ends once the STOP is seen on the lines, which is never while a target holds SDA."""
        yield from self._rise(False)
        yield self._timing.high
        self._sda(True)
        yield from self._wait_for_scl(and_sda=True)

    def send(self, bit: bool) -> Steps[None]:
        if (yield from self._rise(bit)) != bit:
            raise ArbitrationLostError
        yield self._timing.high
        self._scl(False)

    def receive(self) -> Steps[bool]:
        bit = yield from self._rise(True)
        yield self._timing.high
        self._scl(False)
        return bit

    def send_byte(self, byte: int) -> Steps[bool]:
        """Says whether the byte was acknowledged."""
        for place in reversed(range(8)):
            yield from self.send(bool(byte >> place & 1))
        return not (yield from self.receive())

    def receive_byte(self) -> Steps[int]:
        """Stops short of the acknowledgement."""
        byte = 0
        for _ in range(8):
            byte = byte << 1 | (yield from self.receive())
        return byte

    def _rise(self, sda: bool) -> Steps[bool]:
        """Sets SDA, lets SCL rise, and gives the level that SDA then has."""
        yield self._timing.hold
        self._sda(sda)
        yield self._timing.setup
        self._scl(True)
        return (yield from self._wait_for_scl(and_sda=False))

    def _wait_for_scl(self, and_sda: bool) -> Steps[bool]:
        pause = self._timing.high
        while True:
            scl, sda = self._sense()
            if scl and (sda or not and_sda):
                return sda
            yield pause
            pause = min(pause + pause // 4, LONGEST_LOOK)

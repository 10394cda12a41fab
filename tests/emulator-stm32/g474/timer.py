"""TIM15, which embassy-stm32 takes for its time driver."""

from typing import ClassVar

from .clock import NEVER, SECOND, Clock
from .fault import FirmwareError
from .peripheral import Peripheral
from .rcc import Rcc

CR1, DIER, SR, EGR, CNT, PSC, ARR, CCR1, CCR2 = 0x00, 0x0C, 0x10, 0x14, 0x24, 0x28, 0x2C, 0x34, 0x38
CEN = 1
UIF, CC1IF, CC2IF = 1, 2, 4
TOP = 0xFFFF


class Timer(Peripheral):
    """A 16-bit counter that runs freely, with its overflow and two compare channels.

    Nothing happens on a tick. The count and the flags are worked out when someone asks.
    """

    RESET_VALUES: ClassVar = dict.fromkeys((CR1, DIER, SR, EGR, CNT, PSC, CCR1, CCR2), 0) | {ARR: TOP}

    def __init__(self, clock: Clock, rcc: Rcc) -> None:
        super().__init__()
        self._clock = clock
        self._rcc = rcc
        self.reset()

    def reset(self) -> None:
        super().reset()
        self._started = self._ticks = 0
        self._hz = self._prescaler = 1
        self.due = NEVER
        """When the next flag will be set."""

    @property
    def interrupt(self) -> bool:
        return bool(self.registers[SR] & self.registers[DIER])

    def read(self, offset: int) -> int:
        return self._ticks_now() & TOP if offset == CNT else super().read(offset)

    def write(self, offset: int, value: int) -> None:
        running = self.registers[CR1] & CEN
        if running and (offset in (EGR, CNT, PSC) or (offset == CR1 and not value & CEN)):
            raise FirmwareError("TIM15 is stopped or set while it runs, which is not modelled")
        if (offset, value) != (ARR, TOP) and (offset == ARR or (offset == CNT and value)):
            raise FirmwareError("TIM15 is modelled only as counting from 0 to 0xFFFF")
        self.step()
        super().write(offset, value & self.registers[SR] if offset == SR else value)
        if offset == CR1 and not running:
            self._started = self._clock.now
            self._hz = self._rcc.tim15_hz()
            self._prescaler = self.registers[PSC] + 1
        self.step()

    def step(self) -> None:
        """Sets the flags of the counts that have passed."""
        if not self.registers[CR1] & CEN:
            return
        ticks = self._ticks_now()
        targets = {UIF: 0, CC1IF: self.registers[CCR1], CC2IF: self.registers[CCR2]}
        for flag, target in targets.items():
            if self._next_match(target) <= ticks:
                self.registers[SR] |= flag
        self._ticks = ticks
        self.due = self._time_of(min(map(self._next_match, targets.values())))

    def next_tick(self) -> int:
        """When the count will next change."""
        return self._time_of(self._ticks_now() + 1) if self.registers[CR1] & CEN else self._clock.now

    def _next_match(self, target: int) -> int:
        return self._ticks + 1 + (target - self._ticks - 1 & TOP)

    def _ticks_now(self) -> int:
        if not self.registers[CR1] & CEN:
            return 0
        return (self._clock.now - self._started) * self._hz // (self._prescaler * SECOND)

    def _time_of(self, ticks: int) -> int:
        return self._started - -ticks * self._prescaler * SECOND // self._hz

"""The ports A and B."""

from typing import ClassVar

from .lines import Line, Lines
from .peripheral import Peripheral, field

MODER, OTYPER, OSPEEDR, PUPDR, IDR, ODR, BSRR, AFRL, AFRH, BRR = 0, 4, 8, 12, 16, 20, 24, 32, 36, 40
OUTPUT, ALTERNATE, ANALOG = 1, 2, 3
I2C1_FUNCTION = 4
ZEROS = dict.fromkeys((OTYPER, OSPEEDR, PUPDR, ODR, BSRR, AFRL, AFRH, BRR), 0)


class Port(Peripheral):
    """A port with one pin on a line of the bus. The other pins lead nowhere, and read low."""

    PIN: ClassVar[int]

    def __init__(self, lines: Lines, line: Line) -> None:
        super().__init__()
        self._lines = lines
        self._line = line

    def reset(self) -> None:
        super().reset()
        self._drive()

    def read(self, offset: int) -> int:
        if offset != IDR:
            return super().read(offset)
        scl, sda = self._lines.sense()
        level = scl if self._line is self._lines.scl else sda
        return (level and self._mode() != ANALOG) << self.PIN

    def write(self, offset: int, value: int) -> None:
        if offset == BSRR:
            self.registers[ODR] = self.registers[ODR] & ~(value >> 16) | value & 0xFFFF
        elif offset == BRR:
            self.registers[ODR] &= ~value
        else:
            super().write(offset, value)
        self._drive()

    def _mode(self) -> int:
        return field(self.registers[MODER], 2 * self.PIN, 2)

    def _drive(self) -> None:
        registers, mode = self.registers, self._mode()
        open_drain = bool(field(registers[OTYPER], self.PIN, 1))
        function = field(registers[AFRH] << 32 | registers[AFRL], 4 * self.PIN, 4)
        if mode == ALTERNATE and function == I2C1_FUNCTION:
            self._line.switch_to_block(open_drain)
        elif mode == OUTPUT:
            self._line.drive_from_port(bool(field(registers[ODR], self.PIN, 1)), open_drain)
        else:
            self._line.drive_from_port(level=True, open_drain=True)


class PortA(Port):
    """SCL is on PA15."""

    PIN = 15
    RESET_VALUES: ClassVar = ZEROS | {MODER: 0xABFF_FFFF, OSPEEDR: 0x0C00_0000, PUPDR: 0x6400_0000}


class PortB(Port):
    """SDA is on PB7."""

    PIN = 7
    RESET_VALUES: ClassVar = ZEROS | {MODER: 0xFFFF_FEBF, PUPDR: 0x100}

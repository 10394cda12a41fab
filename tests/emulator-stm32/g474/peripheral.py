"""What all peripherals share."""

from collections.abc import Mapping
from typing import ClassVar

from .fault import FirmwareError


class Peripheral:
    """A block of 32-bit registers that keep what is written. A subclass gives some of them a meaning."""

    RESET_VALUES: ClassVar[Mapping[int, int]] = {}
    """The registers that are modelled, by their offsets. To touch any other is a fault."""

    def __init__(self) -> None:
        self.registers = dict(self.RESET_VALUES)

    def reset(self) -> None:
        """Acts on the block's reset bit in the RCC."""
        self.registers = dict(self.RESET_VALUES)

    def read(self, offset: int) -> int:
        self._check(offset)
        return self.registers[offset]

    def write(self, offset: int, value: int) -> None:
        self._check(offset)
        self.registers[offset] = value

    def _check(self, offset: int) -> None:
        if offset not in self.registers:
            raise FirmwareError(f"{type(self).__name__} has no model of its register at {offset:#x}")


def field(value: int, lowest_bit: int, width: int) -> int:
    return value >> lowest_bit & (1 << width) - 1

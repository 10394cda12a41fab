"""The blocks that firmware only sets up at start. Their registers have no effect here."""

from typing import ClassVar

from .peripheral import Peripheral


class Flash(Peripheral):
    """ACR, and OPTR as the part ships: DBANK is set, so there are two banks."""

    RESET_VALUES: ClassVar = {0x00: 0x0004_0600, 0x20: 0xFFEF_F8AA}


class Pwr(Peripheral):
    """CR1 to CR3, SR2 and CR5."""

    RESET_VALUES: ClassVar = {0x00: 0x200, 0x04: 0, 0x08: 0x8000, 0x14: 0, 0x80: 0x100}


class Syscfg(Peripheral):
    """CFGR1, which holds the drive strength for Fast-mode Plus."""

    RESET_VALUES: ClassVar = {0x04: 0x7C00_0001}


class Dbgmcu(Peripheral):
    """CR."""

    RESET_VALUES: ClassVar = {0x04: 0}

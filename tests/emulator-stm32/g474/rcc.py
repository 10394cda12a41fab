"""Reset and clock control."""

from typing import ClassVar, NamedTuple

from .fault import FirmwareError
from .peripheral import Peripheral, field

CR, CFGR, PLLCFGR = 0x00, 0x08, 0x0C
AHB1ENR, AHB2ENR, APB1ENR1, APB2ENR = 0x48, 0x4C, 0x58, 0x60
CCIPR, BDCR, CSR, CRRCR = 0x88, 0x90, 0x94, 0x98
ENABLE_AFTER_RESET = 0x20
"""How far each enable register lies behind its reset register."""

HSI_HZ = 16_000_000
HSI, PLL = 1, 3
PLL_FROM_HSI = 2
AHB_DIVIDERS = (1,) * 8 + (2, 4, 8, 16, 64, 128, 256, 512)
APB_DIVIDERS = (1,) * 4 + (2, 4, 8, 16)

READY_BITS = {CR: ((8, 10), (24, 25)), CSR: ((0, 1),), CRRCR: ((0, 1),)}
"""For HSI16, the PLL, LSI and HSI48: the bit that turns it on, and the bit that says it runs."""


class Gate(NamedTuple):
    """A peripheral's bit in an enable register, and in the reset register that goes with it."""

    register: int
    bit: int


class Rcc(Peripheral):
    """Every internal oscillator is ready at once. There is no crystal."""

    RESET_VALUES: ClassVar = dict.fromkeys(range(0, 0xA0, 4), 0) | {
        CR: 0x500,
        CFGR: 0x5,
        PLLCFGR: 0x1000,
        AHB1ENR: 0x100,
        APB1ENR1: 0x400,
    }

    def __init__(self) -> None:
        super().__init__()
        self._gated: dict[Gate, Peripheral] = {}
        self.core_hz = HSI_HZ

    def connect(self, gate: Gate, peripheral: Peripheral) -> None:
        self._gated[gate] = peripheral

    def is_open(self, gate: Gate) -> bool:
        return bool(self.registers[gate.register] >> gate.bit & 1)

    def write(self, offset: int, value: int) -> None:
        for on, ready in READY_BITS.get(offset, ()):
            value = value & ~(1 << ready) | field(value, on, 1) << ready
        if (offset == CR and field(value, 16, 1)) or (offset == BDCR and field(value, 0, 1)):
            raise FirmwareError("a crystal oscillator is turned on, and none is modelled")
        if offset == CFGR:
            value = value & ~0b1100 | field(value, 0, 2) << 2
        super().write(offset, value)
        if offset == CFGR:
            self.core_hz = self._system_hz() // AHB_DIVIDERS[field(value, 4, 4)]
        for gate, peripheral in self._gated.items():
            if gate.register == offset + ENABLE_AFTER_RESET and value >> gate.bit & 1:
                peripheral.reset()

    def tim15_hz(self) -> int:
        """A timer gets twice its bus's clock where that is divided."""
        divider = APB_DIVIDERS[field(self.registers[CFGR], 11, 3)]
        return self.core_hz // max(1, divider // 2)

    def i2c1_hz(self) -> int:
        apb1_hz = self.core_hz // APB_DIVIDERS[field(self.registers[CFGR], 8, 3)]
        return (apb1_hz, self._system_hz(), HSI_HZ)[field(self.registers[CCIPR], 12, 2)]

    def _system_hz(self) -> int:
        source, pll = field(self.registers[CFGR], 0, 2), self.registers[PLLCFGR]
        if source == HSI:
            return HSI_HZ
        if source != PLL or field(pll, 0, 2) != PLL_FROM_HSI:
            raise FirmwareError("the system clock comes neither from HSI16 nor from the PLL on HSI16")
        m, n, r = field(pll, 4, 4) + 1, field(pll, 8, 7), 2 * (field(pll, 25, 2) + 1)
        return HSI_HZ * n // (m * r)

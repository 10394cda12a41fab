"""DMA1 and its request multiplexer, as far as they serve I2C1."""

from typing import ClassVar

from .fault import FirmwareError
from .i2c import RXDR, TXDR, I2c
from .memory import Memory
from .peripheral import Peripheral, field

CHANNELS = 8
ISR, IFCR = 0x00, 0x04
CCR, CNDTR, CPAR, CMAR = 0x08, 0x0C, 0x10, 0x14
STRIDE = 20
EN, FROM_MEMORY, MINC = 1 << 0, 1 << 4, 1 << 7
NOT_MODELLED = 0x4F64
"""The bits of CCR for memory to memory, words, a moving peripheral address, a ring, and half a transfer."""
GIF, TCIF = 1, 2
I2C1_RX, I2C1_TX = 16, 17


class DmaMux(Peripheral):
    """One register for each channel of DMA1, which names the request that the channel serves."""

    RESET_VALUES: ClassVar = dict.fromkeys(range(0, 4 * CHANNELS, 4), 0)

    def request(self, channel: int) -> int:
        return field(self.registers[4 * channel], 0, 7)


class Dma(Peripheral):
    """A byte moves at the instant of its request."""

    RESET_VALUES: ClassVar = dict.fromkeys(range(0, CCR + STRIDE * CHANNELS, 4), 0)

    def __init__(self, mux: DmaMux, memory: Memory, i2c: I2c, i2c_base: int) -> None:
        super().__init__()
        self._mux = mux
        self._memory = memory
        self._i2c = i2c
        self._i2c_base = i2c_base
        self._cursors: dict[int, int] = {}
        """For each channel that is enabled, the address of its next byte."""

    def reset(self) -> None:
        super().reset()
        self._cursors.clear()

    def interrupts(self) -> list[int]:
        """The channels whose interrupt line is high."""
        flags = self.registers[ISR]
        channels = range((flags.bit_length() + 3) // 4)
        return [n for n in channels if flags >> 4 * n & self.registers[CCR + STRIDE * n] & TCIF]

    def write(self, offset: int, value: int) -> None:
        if offset == IFCR:
            for channel in range(CHANNELS):
                flags = field(value, 4 * channel, 4)
                if flags & (GIF | TCIF):
                    self.registers[ISR] &= ~(0xF << 4 * channel)
        elif offset != ISR:
            super().write(offset, value)
            channel, register = divmod(offset - CCR, STRIDE)
            if register == 0:
                self._configure(channel, value)

    def serve(self) -> None:
        """Answers the requests that are up."""
        for channel in self._cursors:
            request = self._mux.request(channel)
            if request == I2C1_TX and self._i2c.requests_byte:
                self._move(channel, TXDR)
            elif request == I2C1_RX and self._i2c.offers_byte:
                self._move(channel, RXDR)

    def _configure(self, channel: int, control: int) -> None:
        if not control & EN:
            self._cursors.pop(channel, None)
        elif control & NOT_MODELLED:
            raise FirmwareError(f"DMA is modelled only for plain transfers of bytes, not CCR {control:#x}")
        else:
            self._cursors.setdefault(channel, self.registers[CMAR + STRIDE * channel])

    def _move(self, channel: int, register: int) -> None:
        base, registers = STRIDE * channel, self.registers
        if not registers[base + CNDTR]:
            return
        from_memory = bool(registers[base + CCR] & FROM_MEMORY)
        if registers[base + CPAR] != self._i2c_base + register or from_memory != (register == TXDR):
            raise FirmwareError("a DMA channel's address or direction does not suit its request")
        if from_memory:
            self._i2c.write(TXDR, self._memory.read(self._cursors[channel], 1)[0])
        else:
            self._memory.write(self._cursors[channel], bytes([self._i2c.read(RXDR)]))
        if registers[base + CCR] & MINC:
            self._cursors[channel] += 1
        registers[base + CNDTR] -= 1
        if not registers[base + CNDTR]:
            registers[ISR] |= (GIF | TCIF) << 4 * channel

"""Flash and RAM."""

import struct
from pathlib import Path

from elftools.elf.elffile import ELFFile
from unicorn import UC_PROT_EXEC, UC_PROT_READ, UC_PROT_WRITE, Uc, UcError

from .fault import FirmwareError

FLASH = range(0x0800_0000, 0x0808_0000)
RAM = range(0x2000_0000, 0x2002_0000)


class Memory:
    """RAM starts with a pattern and not with zeros, so that firmware cannot lean on them."""

    def __init__(self, unicorn: Uc) -> None:
        self._unicorn = unicorn
        unicorn.mem_map(FLASH.start, len(FLASH), UC_PROT_READ | UC_PROT_EXEC)
        unicorn.mem_map(RAM.start, len(RAM), UC_PROT_READ | UC_PROT_WRITE)
        unicorn.mem_write(FLASH.start, b"\xff" * len(FLASH))
        unicorn.mem_write(RAM.start, b"\xa5" * len(RAM))

    def flash(self, elf: Path) -> None:
        """Programs an ELF file, as a debug probe would."""
        with elf.open("rb") as file:
            for segment in ELFFile(file).iter_segments("PT_LOAD"):
                if segment["p_filesz"]:
                    self._unicorn.mem_write(segment["p_paddr"], segment.data())

    def read(self, address: int, length: int) -> bytes:
        try:
            return bytes(self._unicorn.mem_read(address, length))
        except UcError:
            raise FirmwareError(f"a read of {address:#010x}, where there is no memory") from None

    def words(self, address: int, count: int) -> tuple[int, ...]:
        return struct.unpack(f"<{count}I", self.read(address, 4 * count))

    def write(self, address: int, data: bytes) -> None:
        if address not in RAM:
            raise FirmwareError(f"a write to {address:#010x}, which is not in RAM")
        self._unicorn.mem_write(address, data)

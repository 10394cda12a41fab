"""The Cortex-M4 core. Unicorn runs its instructions, and this adds time, sleep and interrupt entry."""

import struct
from collections.abc import Callable

from unicorn import UC_ARCH_ARM, UC_HOOK_BLOCK, UC_HOOK_INTR, UC_MODE_MCLASS, UC_MODE_THUMB, Uc, UcError
from unicorn import arm_const as arm
from unicorn.unicorn_py3.unicorn import UcContext

from .clock import SECOND, Clock
from .fault import FirmwareError
from .memory import FLASH, Memory

SEV, WFE, WFI, BRANCH_TO_SELF = 0xBF40, 0xBF20, 0xBF30, 0xE7FE
FIRST_WIDE_OPCODE = 0xE800
IT_STATE = 0x0600_FC00
EXCEPTION_RETURN = 8
"""Unicorn's number for a branch to EXC_RETURN."""
RETURN_TO_THREAD = 0xFFFF_FFF9
FRAME_BYTES = 104
"""What an exception puts on the stack if the FPU is in use."""
FIRST_INTERRUPT = 16


class Cpu:
    """An instruction takes one cycle, and time moves a basic block at a time.

    `_on_block` is the only Python that runs for plain code, so it does as little as it can: it counts down
    the instructions that are left before the deadline.
    """

    def __init__(self, clock: Clock, on_return: Callable[[], object]) -> None:
        self.unicorn = Uc(UC_ARCH_ARM, UC_MODE_THUMB | UC_MODE_MCLASS)
        self.unicorn.ctl_set_cpu_model(arm.UC_CPU_ARM_CORTEX_M4)
        self.unicorn.hook_add(UC_HOOK_BLOCK, self._on_block)
        self.unicorn.hook_add(UC_HOOK_INTR, self._on_exception)
        self.memory = Memory(self.unicorn)
        self.pc = 0
        self.asleep = False
        self.at_wfe = False
        """Whether the last instruction of thread mode was a WFE, so that its executor is between tasks."""
        self.instructions = 0
        self._clock = clock
        self._on_return = on_return
        self._cycle = 1
        self._skipped = 0
        self._granted = self._left = 0
        self._lengths: dict[int, int] = {}
        """The instructions of each block seen, by its address. A block with SEV is left out."""
        self._event = self._stopped = self._returned = False
        self._interrupted: list[tuple[int, UcContext]] = []

    @property
    def cycles(self) -> int:
        """The cycles awake since reset."""
        return self.instructions + self._skipped

    @property
    def masked(self) -> bool:
        return bool(self.unicorn.reg_read(arm.UC_ARM_REG_PRIMASK))

    def boot(self) -> None:
        stack, self.pc = self.memory.words(FLASH.start, 2)
        self.unicorn.reg_write(arm.UC_ARM_REG_SP, stack)

    def sync(self) -> int:
        """The present instant, counting the instructions that have run since the last call."""
        ran, self._granted = self._granted - self._left, self._left
        self.instructions += ran
        self._clock.now += ran * self._cycle
        return self._clock.now

    def skip_to(self, instant: int) -> None:
        """Lets time pass as if the core had spun."""
        self._skipped += (instant - self._clock.now) // self._cycle
        self._clock.now = instant

    def stop_at(self, deadline: int, hz: int) -> None:
        """Makes `run` return at the first block that would begin at or after the deadline."""
        self._cycle = -(-SECOND // hz)
        self._granted = self._left = -((self._clock.now - deadline) // self._cycle)

    def run(self) -> None:
        """Runs until the deadline, a sleep, or the end of a handler."""
        self._stopped = self._returned = False
        if not self._interrupted:
            self.at_wfe = False
        refusal = None
        try:
            self.unicorn.emu_start(self.pc | 1, 0)
        except UcError as error:
            refusal = error
        finally:
            if not self._stopped:
                self.pc = self.unicorn.reg_read(arm.UC_ARM_REG_PC)
            self.sync()
        if self._returned:
            self._leave()
        elif not self._stopped:
            self._halt(refusal)

    def enter(self, interrupt: int) -> None:
        """Enters a handler. The registers are kept aside, and their room on the stack stays empty."""
        unicorn, exception = self.unicorn, FIRST_INTERRUPT + interrupt
        self._interrupted.append((self.pc, unicorn.context_save()))
        unicorn.reg_write(arm.UC_ARM_REG_SP, unicorn.reg_read(arm.UC_ARM_REG_SP) - FRAME_BYTES & ~7)
        unicorn.reg_write(arm.UC_ARM_REG_LR, RETURN_TO_THREAD)
        unicorn.reg_write(arm.UC_ARM_REG_IPSR, exception)
        (self.pc,) = self.memory.words(FLASH.start + 4 * exception, 1)
        self.asleep = False

    def _leave(self) -> None:
        self.pc, context = self._interrupted.pop()
        self.unicorn.context_restore(context)
        self._event = True
        self._on_return()

    def _halt(self, refusal: UcError | None) -> None:
        """Unicorn returns after a WFI, and refuses a WFE. Either way PC is past the instruction."""
        opcode = int.from_bytes(self.memory.read(self.pc - 2, 2), "little")
        if opcode == WFE:
            self.asleep = not self._event
            self.at_wfe = True
            self._event = False
        elif opcode == WFI and not refusal:
            self.asleep = True
        else:
            raise FirmwareError(f"a panic, an undefined instruction or a bad address: {refusal}")

    def _on_block(self, unicorn: Uc, address: int, size: int, _: object) -> None:
        if self._left <= 0 and not unicorn.reg_read(arm.UC_ARM_REG_XPSR) & IT_STATE:
            self.pc = address
            self._stopped = True
            unicorn.emu_stop()
            return
        try:
            self._left -= self._lengths[address]
        except KeyError:
            self._left -= self._inspect(address, size)

    def _inspect(self, address: int, size: int) -> int:
        """Counts a block's instructions, and acts on its SEV, which Unicorn ignores."""
        halfwords = iter(struct.unpack(f"<{size // 2}H", self.memory.read(address, size)))
        opcodes = []
        for opcode in halfwords:
            opcodes.append(opcode)
            if opcode >= FIRST_WIDE_OPCODE:
                next(halfwords, None)
        if opcodes == [BRANCH_TO_SELF]:
            raise FirmwareError("an empty endless loop, as in an exception that has no handler")
        if SEV in opcodes:
            self._event = True
        else:
            self._lengths[address] = len(opcodes)
        return len(opcodes)

    def _on_exception(self, unicorn: Uc, number: int, _: object) -> None:
        if number != EXCEPTION_RETURN:
            raise FirmwareError(f"a breakpoint or another exception (Unicorn's number {number})")
        self._returned = True
        unicorn.emu_stop()

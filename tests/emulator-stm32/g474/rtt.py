"""The firmware's log."""

from .memory import Memory

# Offsets of the first up channel's fields in the RTT control block.
BUFFER = 28
READ = 40


def drain_rtt(memory: Memory, block: int) -> bytes:
    """Takes what the firmware has logged since the last call, as a debug probe would."""
    buffer, size, write, read = memory.words(block + BUFFER, 4)
    if read == write:
        return b""
    ring = memory.read(buffer, size)
    memory.write(block + READ, write.to_bytes(4, "little"))
    return ring[read:write] if read < write else ring[read:] + ring[:write]

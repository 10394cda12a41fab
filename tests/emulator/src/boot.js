/** @import { RP2040 } from "rp2040js" */

export const FLASH = 0x10000000;
const VECTOR_TABLE = FLASH + 0x100;
const PT_LOAD = 1;

/**
 * Flashes an ELF file and resets into it, as the boot ROM and the second-stage loader would.
 * @param {RP2040} mcu
 * @param {Buffer} elf
 */
export function boot(mcu, elf) {
  const [table, entrySize, entries] = [elf.readUInt32LE(28), elf.readUInt16LE(42), elf.readUInt16LE(44)];
  for (let index = 0; index < entries; index++) {
    const [type, offset, , address, size] = [0, 4, 8, 12, 16].map((field) =>
      elf.readUInt32LE(table + index * entrySize + field),
    );
    if (type === PT_LOAD && size > 0) mcu.flash.set(elf.subarray(offset, offset + size), address - FLASH);
  }
  mcu.core.VTOR = VECTOR_TABLE;
  mcu.core.reset();
}

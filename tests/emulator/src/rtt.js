/** @import { RP2040 } from "rp2040js" */

/** Offsets of the first up channel's fields in the RTT control block. */
const [BUFFER, SIZE, WRITE, READ] = [28, 32, 36, 40];

/**
 * Takes what the firmware has logged since the last call, as a debug probe would.
 * @param {RP2040} mcu
 * @param {number} block the address of the RTT control block
 * @returns {number[]}
 */
export function drainRtt(mcu, block) {
  const [buffer, size, write] = [BUFFER, SIZE, WRITE].map((field) => mcu.readUint32(block + field));
  const bytes = [];
  for (let read = mcu.readUint32(block + READ); read !== write; read = (read + 1) % size) {
    bytes.push(mcu.readUint8(buffer + read));
    if (bytes.length > size) throw new RangeError("the RTT control block is corrupt");
  }
  mcu.writeUint32(block + READ, write);
  return bytes;
}

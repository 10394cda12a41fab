import { FLASH } from "./boot.js";
import { Fault } from "./mcu.js";

/** @import { RP2040, Simulator } from "rp2040js" */

const NANOS_PER_CYCLE = 8;
const FLASH_BYTES = 2 << 20;
const BRANCH_TO_SELF = 0xe7fe;

/** Steps the core at 125 MHz, and counts the cycles in which it is awake. */
export class Cpu {
  /** The cycles executed since reset. */
  cycles = 0;
  /** The address of the latest instruction. */
  pc = 0;
  #mcu;
  #cyclesByHalfword = new Float64Array(FLASH_BYTES / 2);

  /** @param {RP2040} mcu */
  constructor(mcu) {
    this.#mcu = mcu;
  }

  /**
   * Runs up to a time. While the core sleeps, the clock jumps from alarm to alarm.
   * @param {number} nanos
   * @throws {Fault}
   */
  runUntil(nanos) {
    const { core } = this.#mcu;
    const clock = /** @type {Simulator["clock"]} */ (this.#mcu.clock);
    const profile = this.#cyclesByHalfword;
    // Ends a sleep that no other alarm would.
    clock.createAlarm(() => {}).schedule(nanos - clock.nanos);

    while (clock.nanos < nanos) {
      // Entering an interrupt here, not within the step, books the handler's first instruction to it.
      if (core.interruptsUpdated && core.checkForInterrupts()) core.waiting = false;
      if (core.waiting) {
        clock.tick(clock.nanosToNextAlarm);
        continue;
      }
      const pc = (this.pc = core.PC & ~1);
      const cycles = core.executeInstruction();
      if (core.PC === pc && this.#mcu.readUint16(pc) === BRANCH_TO_SELF) {
        throw new Fault("an empty endless loop, such as the handler of an unexpected exception");
      }
      this.cycles += cycles;
      profile[(pc - FLASH) >>> 1] += cycles;
      clock.tick(cycles * NANOS_PER_CYCLE);
    }
  }

  /**
   * Takes the cycles that each instruction in flash has used since the last call.
   * @returns {[address: number, cycles: number][]}
   */
  takeProfile() {
    /** @type {[number, number][]} */
    const profile = [];
    this.#cyclesByHalfword.forEach((cycles, index) => {
      if (cycles > 0) profile.push([FLASH + 2 * index, cycles]);
    });
    this.#cyclesByHalfword.fill(0);
    return profile;
  }
}

import { FLASH } from "./boot.js";
import { Fault } from "./mcu.js";
import { Peaks } from "./peaks.js";

/** @import { RP2040, Simulator } from "rp2040js" */

const NANOS_PER_CYCLE = 8;
const FLASH_BYTES = 2 << 20;
const BRANCH_TO_SELF = 0xe7fe;
const WFE = 0xbf20;

/** Steps the core at 125 MHz, and counts the cycles in which it is awake. */
export class Cpu {
  /** The cycles executed since reset. */
  cycles = 0;
  /** The address of the latest instruction. */
  pc = 0;
  peaks;
  #mcu;
  #cyclesByHalfword = new Float64Array(FLASH_BYTES / 2);
  /**
   * The halfwords that have cycles to their name.
   * @type {number[]}
   */
  #executed = [];
  /** How long a task is to keep the executor, once that has nothing else to do. */
  #busyFor = 0;
  #busy = false;

  /** @param {RP2040} mcu as it comes out of reset */
  constructor(mcu) {
    this.#mcu = mcu;
    this.peaks = new Peaks(mcu.core);
  }

  /**
   * Acts as a task would that keeps the executor: thread mode stays at its next WFE, and interrupts go on.
   * @param {number} nanos
   */
  keepBusy(nanos) {
    this.#busyFor += nanos;
  }

  /** Whether a busy task keeps the core from its next instruction. */
  #isKept() {
    const { core, clock } = this.#mcu;
    if (core.IPSR !== 0 || this.#mcu.readUint16((core.PC & ~1) - 2) !== WFE) return false;
    if (!this.#busy) {
      clock.createAlarm(() => (this.#busy = false)).schedule(this.#busyFor);
      this.#busy = true;
      this.#busyFor = 0;
      core.waiting = false;
    }
    return true;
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
      if (((this.#busy || this.#busyFor > 0) && this.#isKept()) || core.waiting) {
        clock.tick(clock.nanosToNextAlarm);
        continue;
      }
      const pc = (this.pc = core.PC & ~1);
      const cycles = core.executeInstruction();
      if (core.PC === pc && this.#mcu.readUint16(pc) === BRANCH_TO_SELF) {
        throw new Fault("an empty endless loop, such as the handler of an unexpected exception");
      }
      this.cycles += cycles;
      this.peaks.note(cycles);
      const halfword = (pc - FLASH) >>> 1;
      if (profile[halfword] === 0) this.#executed.push(halfword);
      profile[halfword] += cycles;
      clock.tick(cycles * NANOS_PER_CYCLE);
    }
  }

  /**
   * Takes the cycles that each instruction in flash has used since the last call.
   * @returns {[address: number, cycles: number][]}
   */
  takeProfile() {
    return this.#executed.splice(0).map((halfword) => {
      const cycles = this.#cyclesByHalfword[halfword];
      this.#cyclesByHalfword[halfword] = 0;
      return [FLASH + 2 * halfword, cycles];
    });
  }
}

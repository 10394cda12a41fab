/** @import { RP2040 } from "rp2040js" */

/** Follows the longest time with interrupts masked, and the deepest stack. */
export class Peaks {
  #core;
  #stackTop;
  /** The cycles since PRIMASK was set, or 0 while it is clear. */
  #masked = 0;
  #longestMasked = 0;
  #deepestStack = 0;

  /** @param {RP2040["core"]} core as it comes out of reset */
  constructor(core) {
    this.#core = core;
    this.#stackTop = core.SP;
  }

  /**
   * Looks at the core after an instruction.
   * @param {number} cycles what the instruction took
   */
  note(cycles) {
    this.#masked = this.#core.PM ? this.#masked + cycles : 0;
    this.#longestMasked = Math.max(this.#longestMasked, this.#masked);
    this.#deepestStack = Math.max(this.#deepestStack, this.#stackTop - this.#core.SP);
  }

  /**
   * Takes the peaks since the last call.
   * @returns {[maskedCycles: number, stackBytes: number]}
   */
  take() {
    const [masked, stack] = [this.#longestMasked, this.#deepestStack];
    this.#longestMasked = 0;
    this.#deepestStack = 0;
    return [masked, stack];
  }
}

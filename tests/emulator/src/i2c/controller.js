import * as r from "./registers.js";

/** @import { Link } from "../link.js" */
/** @import { Pins } from "../pins.js" */
/** @import { State } from "./state.js" */

/**
 * A routine that yields what it waits for: a number of bit times, the firmware, or a line that a target holds.
 * @template [T=void]
 * @typedef {Generator<number | "firmware" | "line", T, void>} Routine
 */

export const FUNCSEL_I2C = 3;
const SCL_HELD = -1;
const ARBITRATION_LOST = -2;

/** The I2C block's side of the bus. A byte with its acknowledge takes nine bit times, and a START or a STOP one. */
export class Controller {
  #state;
  #link;
  #pins;

  /**
   * @param {State} state
   * @param {Link} link
   * @param {Pins} pins
   */
  constructor(state, link, pins) {
    this.#state = state;
    this.#link = link;
    this.#pins = pins;
  }

  /** @returns {Routine<never>} */
  *run() {
    const state = this.#state;
    for (;;) {
      if (state.aborting) {
        state.aborting = false;
        state.abort(r.ABRT_USER_ABRT);
      } else if (state.commands.length === 0 || !this.#pins.belongTo(FUNCSEL_I2C)) {
        yield "firmware";
      } else if (!this.#pins.sense()) {
        yield "line";
      } else {
        state.active = true;
        yield* this.#transfer();
        state.active = false;
      }
    }
  }

  /**
   * From a START to its STOP. A NACK is reported at once, and so a bit time before the STOP.
   * @returns {Routine}
   */
  *#transfer() {
    const reason = yield* this.#commands();
    if (reason) this.#state.abort(reason);
    if (reason === r.ARB_LOST) return;
    yield 1;
    while (!this.#pins.sense()) yield "line";
    this.#link.tell("stop");
    this.#state.stopDetected = true;
  }

  /**
   * Carries out commands up to one with a STOP. With none to go on, it holds the bus, even while disabled.
   * @returns {Routine<number>} why it has to abort, or 0
   */
  *#commands() {
    const state = this.#state;
    let direction = 0;
    let addressed = false;
    for (;;) {
      while (state.commands.length === 0 && !state.aborting) yield "firmware";
      if (state.aborting) return 0;

      if (!addressed || restarts(state.commands[0], direction)) {
        direction = state.commands[0] & r.READ;
        state.commands[0] &= ~r.RESTART;
        addressed = true;
        this.#link.tell("start");
        yield 1;
        const address = ((state.settings[r.IC_TAR] & 0x7f) << 1) | Number(direction !== 0);
        const reason = yield* this.#write(address, r.ABRT_7B_ADDR_NOACK);
        if (reason) return reason;
        continue;
      }

      const [command] = state.commands.splice(0, 1);
      const reason = yield* direction ? this.#read(command) : this.#write(command & 0xff, r.ABRT_TXDATA_NOACK);
      if (reason || command & r.STOP) return reason;
    }
  }

  /**
   * @param {number} byte
   * @param {number} nack the reason to give if it is not acknowledged
   * @returns {Routine<number>} why it has to abort, or 0
   */
  *#write(byte, nack) {
    yield 9;
    const answer = yield* this.#exchange(`write ${byte}`);
    if (answer === ARBITRATION_LOST) return r.ARB_LOST;
    return answer ? 0 : nack;
  }

  /**
   * @param {number} command
   * @returns {Routine<number>} why it has to abort, or 0
   */
  *#read(command) {
    const state = this.#state;
    yield 9;
    const [next = r.READ] = state.commands;
    const last = command & r.STOP || restarts(next, r.READ) || state.aborting || !state.enabled;
    const answer = yield* this.#exchange(`read ${Number(!last)}`);
    if (answer === ARBITRATION_LOST) return r.ARB_LOST;
    state.receive(answer);
    return 0;
  }

  /**
   * @param {string} message
   * @returns {Routine<number>} the answer, once no target holds SCL
   */
  *#exchange(message) {
    let answer;
    while ((answer = this.#link.ask(message)) === SCL_HELD) yield "line";
    return answer;
  }
}

/**
 * Whether a command needs a repeated START.
 * @param {number} command
 * @param {number} direction that of the transfer so far
 * @returns {boolean}
 */
function restarts(command, direction) {
  return Boolean(command & r.RESTART) || (command & r.READ) !== direction;
}

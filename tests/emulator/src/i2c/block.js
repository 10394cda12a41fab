import { BasePeripheral } from "rp2040js";
import { afterWrites } from "../mcu.js";
import { Controller, FUNCSEL_I2C } from "./controller.js";
import { ARB_LOST, IC_FS_SCL_HCNT, IC_FS_SCL_LCNT } from "./registers.js";
import { State } from "./state.js";

/** @import { RP2040 } from "rp2040js" */
/** @import { Link } from "../link.js" */
/** @import { Pins } from "../pins.js" */

const RESETS = 0x4000c000;
const RESET = 0x00;
const RESET_I2C0 = 1 << 3;
const IO_BANK0 = 0x40014000;
const I2C0 = 0x40044000;
const I2C0_IRQ = 23;
/** How often a line that a target holds is looked at. */
const POLL_NANOS = 100_000;

/**
 * Puts an I2C0 of our own in the place of rp2040js's, which knows neither held lines nor a reset.
 * @param {RP2040} mcu
 * @param {Link} link
 * @param {Pins} pins
 */
export function connectI2c(mcu, link, pins) {
  const block = new Block(mcu, link, pins);
  mcu.peripherals[I2C0 >>> 12] = block;
  afterWrites(mcu.findPeripheral(RESETS), (offset, value) => {
    if (offset === RESET && value & RESET_I2C0) block.reset();
  });
  afterWrites(mcu.findPeripheral(IO_BANK0), () => block.followPins());
}

/** Runs the controller in emulated time, at the rate that the firmware has set, and raises its interrupt. */
class Block extends BasePeripheral {
  #link;
  #pins;
  #alarm;
  #state = new State();
  #routine;
  #waitsForFirmware = true;

  /**
   * @param {RP2040} mcu
   * @param {Link} link
   * @param {Pins} pins
   */
  constructor(mcu, link, pins) {
    super(mcu, "I2C0");
    this.#link = link;
    this.#pins = pins;
    this.#alarm = mcu.clock.createAlarm(() => this.#resume());
    this.#routine = new Controller(this.#state, link, pins).run();
  }

  /** @param {number} offset */
  readUint32(offset) {
    const value = this.#state.read(offset);
    this.#updateInterrupt();
    return value;
  }

  /**
   * @param {number} offset
   * @param {number} value
   */
  writeUint32(offset, value) {
    this.#state.write(offset, value);
    if (this.#waitsForFirmware) this.#resume();
    else this.#updateInterrupt();
  }

  reset() {
    this.#restartWith(new State());
  }

  /** A block that loses its pins in a transfer no longer sees its own bits on them. */
  followPins() {
    if (this.#state.active && !this.#pins.belongTo(FUNCSEL_I2C)) {
      this.#state.abort(ARB_LOST);
      this.#restartWith(this.#state);
    } else if (this.#waitsForFirmware) {
      this.#resume();
    }
  }

  /** @param {State} state */
  #restartWith(state) {
    if (this.#state.active) this.#link.tell("release");
    this.#alarm.cancel();
    this.#state = state;
    state.active = false;
    this.#routine = new Controller(state, this.#link, this.#pins).run();
    this.#resume();
  }

  #resume() {
    const wait = this.#routine.next().value;
    this.#waitsForFirmware = wait === "firmware";
    if (wait === "line") {
      this.#alarm.schedule(POLL_NANOS);
    } else if (wait !== "firmware") {
      const { settings } = this.#state;
      const cycles = wait * (settings[IC_FS_SCL_LCNT] + settings[IC_FS_SCL_HCNT]);
      this.#alarm.schedule((cycles * 1e9) / this.rp2040.clkSys);
    }
    this.#updateInterrupt();
  }

  #updateInterrupt() {
    this.rp2040.setInterrupt(I2C0_IRQ, this.#state.interrupts !== 0);
  }
}

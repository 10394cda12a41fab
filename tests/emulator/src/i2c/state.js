import { Fault } from "../mcu.js";
import * as r from "./registers.js";

/** What the firmware sees of the I2C block: its settings, FIFOs and flags. A reset makes a new one. */
export class State {
  /** @type {Record<number, number>} */
  settings = { ...r.SETTINGS };
  /** @type {number[]} */
  commands = [];
  /** @type {number[]} */
  received = [];
  enabled = false;
  /** The firmware has asked for an abort, which is not over. */
  aborting = false;
  /** From a START until the end of its STOP. */
  active = false;
  /** Only a read of IC_CLR_STOP_DET clears it. The register list names no other way, as it does for other flags. */
  stopDetected = false;
  #abortSource = 0;

  /** The interrupts that are raised and not masked. */
  get interrupts() {
    return this.#rawInterrupts & this.settings[r.IC_INTR_MASK];
  }

  get #rawInterrupts() {
    const txEmpty = (this.enabled || this.active) && this.commands.length <= this.settings[r.IC_TX_TL];
    return (
      (this.received.length > this.settings[r.IC_RX_TL] ? r.RX_FULL : 0) |
      (txEmpty ? r.TX_EMPTY : 0) |
      (this.#abortSource ? r.TX_ABRT : 0) |
      (this.stopDetected ? r.STOP_DET : 0)
    );
  }

  /**
   * Reports an abort, and empties both FIFOs until the firmware clears it.
   * @param {number} reason
   */
  abort(reason) {
    this.#abortSource |= reason | (this.commands.length << r.TX_FLUSH_CNT_SHIFT);
    this.#flush();
  }

  /**
   * Takes a byte from the bus. It is lost if the FIFO is full or held empty.
   * @param {number} byte
   */
  receive(byte) {
    this.#push(this.received, byte);
  }

  /**
   * @param {number} offset
   * @returns {number}
   */
  read(offset) {
    switch (offset) {
      case r.IC_DATA_CMD:
        return this.received.shift() ?? 0;
      case r.IC_INTR_STAT:
        return this.interrupts;
      case r.IC_RAW_INTR_STAT:
        return this.#rawInterrupts;
      case r.IC_CLR_TX_ABRT:
        this.#abortSource = 0;
        return 0;
      case r.IC_CLR_STOP_DET:
        this.stopDetected = false;
        return 0;
      case r.IC_ENABLE:
        return (this.enabled ? r.ENABLE : 0) | (this.aborting ? r.ABORT : 0);
      case r.IC_STATUS:
        return (
          (this.active ? r.ACTIVITY | r.MST_ACTIVITY : 0) |
          (this.commands.length < r.FIFO_DEPTH ? r.TFNF : 0) |
          (this.commands.length === 0 ? r.TFE : 0) |
          (this.received.length > 0 ? r.RFNE : 0) |
          (this.received.length === r.FIFO_DEPTH ? r.RFF : 0)
        );
      case r.IC_TXFLR:
        return this.commands.length;
      case r.IC_RXFLR:
        return this.received.length;
      case r.IC_TX_ABRT_SOURCE:
        return this.#abortSource;
      case r.IC_ENABLE_STATUS:
        return Number(this.enabled || this.active);
      default:
        return this.settings[known(offset)];
    }
  }

  /**
   * @param {number} offset
   * @param {number} value
   */
  write(offset, value) {
    if (offset === r.IC_DATA_CMD) {
      this.#push(this.commands, value);
    } else if (offset === r.IC_ENABLE) {
      this.aborting ||= this.enabled && Boolean(value & r.ABORT);
      this.enabled = Boolean(value & r.ENABLE);
      if (!this.enabled) this.#flush();
    } else if (!(this.enabled && r.LOCKED_WHILE_ENABLED.includes(offset))) {
      this.settings[known(offset)] = value;
    }
  }

  /**
   * @param {number[]} fifo
   * @param {number} value
   */
  #push(fifo, value) {
    if (this.enabled && !this.#abortSource && fifo.length < r.FIFO_DEPTH) fifo.push(value);
  }

  #flush() {
    this.commands.length = 0;
    this.received.length = 0;
  }
}

/**
 * @param {number} offset
 * @returns {number} the same, if it is that of a setting
 */
function known(offset) {
  if (offset in r.SETTINGS) return offset;
  throw new Fault(`the register of I2C0 at offset 0x${offset.toString(16)} is not emulated`);
}

import { GPIOPinState } from "rp2040js";
import { afterWrites } from "./mcu.js";

/** @import { RP2040, RPPIO, StateMachine } from "rp2040js" */
/** @import { Pins } from "./pins.js" */

const [JMP, WAIT, IN, MOV] = [0, 1, 2, 5];
const JMP_PIN = 6;
const WAIT_IRQ = 2;
/** rp2040js's `WaitType.Pin`. */
const WAITS_FOR_PIN = 1;
const FIFO_JOIN = 3 << 30;
/** A wait for a pin is looked at in each cycle for this long, and then only this often. */
const CLOSE_WATCH_NANOS = 50_000;

/**
 * Makes both PIO blocks keep emulated time, and read the bus's lines. rp2040js would run them by the host's clock.
 * @param {RP2040} mcu
 * @param {Pins} pins
 */
export function connectPio(mcu, pins) {
  for (const pio of mcu.pio) {
    pio.run = () => {};
    const machines = pio.machines.map((machine) => new TimedMachine(mcu, pio, machine, pins));
    afterWrites(pio, () => {
      machines.forEach((machine) => machine.followRegisters());
      pio.checkChangedPins();
    });
  }
}

/** Steps one state machine at the rate of its divider. Between instructions and while stalled, it costs nothing. */
class TimedMachine {
  #mcu;
  #pio;
  #machine;
  #pins;
  #alarm;
  #running = false;
  #stepping = false;
  #stalledAt = 0;
  #join = 0;

  /**
   * @param {RP2040} mcu
   * @param {RPPIO} pio
   * @param {StateMachine} machine
   * @param {Pins} pins
   */
  constructor(mcu, pio, machine, pins) {
    this.#mcu = mcu;
    this.#pio = pio;
    this.#machine = machine;
    this.#pins = pins;
    this.#alarm = mcu.clock.createAlarm(() => this.#step());

    // A stalled instruction takes one more cycle once it can go on, and then its delay.
    const checkWait = machine.checkWait.bind(machine);
    machine.checkWait = () => {
      if (!machine.waiting || !machine.enabled) return;
      checkWait();
      if (!machine.waiting && !this.#stepping) this.#stepAfter(1 + machine.waitDelay);
    };
  }

  /** Starts or stops the machine, and empties its FIFOs when their joining changes, which rp2040js does not. */
  followRegisters() {
    const machine = this.#machine;
    if (this.#join !== (machine.shiftCtrl & FIFO_JOIN)) {
      this.#join = machine.shiftCtrl & FIFO_JOIN;
      machine.txFIFO.reset();
      machine.rxFIFO.reset();
      this.#mcu.dma.setDREQ(machine.dreqTx);
      this.#mcu.dma.clearDREQ(machine.dreqRx);
    }
    if (this.#running === machine.enabled) return;
    this.#running = machine.enabled;
    // The divider runs freely, so the first cycle may come at once.
    if (machine.enabled) this.#stepAfter(0);
    else this.#alarm.cancel();
  }

  #step() {
    const machine = this.#machine;
    const { nanos } = this.#mcu.clock;
    if (machine.waiting) {
      if (machine.waitType === WAITS_FOR_PIN) this.#pins.sense();
      machine.checkWait();
    } else {
      this.#execute();
      this.#stalledAt = nanos;
    }
    if (!machine.waiting || machine.waitType !== WAITS_FOR_PIN) return;
    if (nanos - this.#stalledAt < CLOSE_WATCH_NANOS) this.#stepAfter(1);
    else this.#alarm.schedule(CLOSE_WATCH_NANOS);
  }

  /** An instruction reads the lines as they were before its own side-set. */
  #execute() {
    const machine = this.#machine;
    const instruction = this.#pio.instructions[machine.pc];
    const awaited = this.#mcu.gpio[instruction & 0x1f];
    const waitsForGpio = instruction >> 13 === WAIT && (instruction & 0x60) === 0;
    // Spares a question whose answer is known.
    if (waitsForGpio && awaited?.value === GPIOPinState.Low) awaited.setInputValue(false);
    else if (readsPins(instruction)) this.#pins.sense();

    const before = machine.cycles;
    this.#stepping = true;
    machine.step();
    this.#stepping = false;
    this.#pio.checkChangedPins();
    if (!machine.waiting) this.#stepAfter(machine.cycles - before);
  }

  /** @param {number} cycles */
  #stepAfter(cycles) {
    const divider = (this.#machine.clockDivInt || 0x10000) + this.#machine.clockDivFrac / 256;
    this.#alarm.schedule((cycles * divider * 1e9) / this.#mcu.clkSys);
  }
}

/**
 * @param {number} instruction
 * @returns {boolean}
 */
function readsPins(instruction) {
  const operand = (instruction >> 5) & 7;
  switch (instruction >> 13) {
    case JMP:
      return operand === JMP_PIN;
    case WAIT:
      return (operand & 3) !== WAIT_IRQ;
    case IN:
      return operand === 0;
    case MOV:
      return (instruction & 7) === 0;
    default:
      return false;
  }
}

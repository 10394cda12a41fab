import { RP2040 } from "rp2040js";

const TIMER = 0x40054000;
const ALARM0 = 0x10;

/** Something that a real chip would not survive, or that the emulator cannot carry out. */
export class Fault extends Error {}

/**
 * Makes an RP2040 that throws a {@link Fault} where rp2040js would carry on.
 * @returns {RP2040}
 */
export function createMcu() {
  const mcu = new RP2040();
  /** @type {(component: string, message: string) => never} */
  const fault = (_component, message) => {
    throw new Fault(message);
  };

  // There is no boot ROM to load. Unmapped, a call into it faults, as does a null pointer.
  Object.assign(mcu, { bootrom: new Uint32Array(0) });
  mcu.onBreak = () => fault("core", "a panic, a breakpoint or an undefined instruction");
  mcu.logger = {
    debug() {},
    info(_component, message) {
      // rp2040js only logs SEV, and the executor would sleep through a task that woke itself.
      if (message === "SEV") mcu.core.eventRegistered = true;
    },
    warn(component, message) {
      // The peripherals warn of registers that they do not model, which start-up code does touch.
      if (component === "RP2040" || component === "CortexM0Core") fault(component, message);
    },
    error: fault,
  };
  fireAlarmsOnTime(mcu);
  return mcu;
}

/**
 * Calls `listener` after each write to a register of a peripheral.
 * @param {{ writeUint32(offset: number, value: number): void }} peripheral
 * @param {(offset: number, value: number) => void} listener
 */
export function afterWrites(peripheral, listener) {
  const write = peripheral.writeUint32.bind(peripheral);
  peripheral.writeUint32 = (offset, value) => {
    write(offset, value);
    listener(offset, value);
  };
}

/**
 * rp2040js rounds the wait for an alarm down to whole microseconds. The interrupt then comes before
 * the counter has reached its target, and firmware pays for a second one.
 * @param {RP2040} mcu
 */
function fireAlarmsOnTime(mcu) {
  const timer = mcu.findPeripheral(TIMER);
  /** @type {{ clockAlarm: { schedule(nanos: number): void } }[]} */
  const alarms = Reflect.get(timer, "alarms");
  afterWrites(timer, (offset, value) => {
    const { nanos } = mcu.clock;
    const micros = (value - Math.floor(nanos / 1000)) >>> 0;
    alarms[(offset - ALARM0) / 4]?.clockAlarm.schedule(Math.max(0, micros * 1000 - (nanos % 1000)));
  });
}

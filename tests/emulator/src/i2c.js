/** @import { RP2040 } from "rp2040js" */
/** @import { Link } from "./link.js" */

const IC_DATA_CMD = 0x10;
const CMD_READ = 1 << 8;
const CMD_RESTART = 1 << 10;
const IC_INTR_MASK = 0x30;
const TX_ABRT = 1 << 6;

/**
 * Leads I2C0 out to the harness, byte by byte, at the rate that the firmware has set. A byte with
 * its acknowledge takes nine bit times, and a START or a STOP takes one.
 * @param {RP2040} mcu
 * @param {Link} link
 */
export function connectI2c(mcu, link) {
  const [i2c] = mcu.i2c;
  completeRegisters(i2c);

  let pending = () => {};
  const alarm = mcu.clock.createAlarm(() => pending());
  /** @type {(bits: number, action: () => void) => void} */
  const after = (bits, action) => {
    pending = action;
    alarm.schedule(bits * (i2c.sclLowPeriod + i2c.sclHighPeriod) * (1e9 / mcu.clkSys));
  };

  // Firmware learns of a NACK together with the STOP that follows it. embassy-rp does not wait for
  // that STOP, and would take a late one for the end of its next transfer.
  let stopped = false;
  /** @type {(byte: number, complete: (ack: boolean) => void) => void} */
  const send = (byte, complete) =>
    after(9, () => {
      if (link.ask(`write ${byte}`)) return complete(true);
      after(1, () => {
        stopped = true;
        complete(false);
      });
    });
  const stop = () => {
    stopped = false;
    link.tell("stop");
    i2c.completeStop();
  };

  i2c.onStart = () => {
    // Any START satisfies the command's RESTART flag. rp2040js would address a plain read twice.
    Reflect.set(i2c, "pendingRestart", true);
    link.tell("start");
    after(1, () => i2c.completeStart());
  };
  i2c.onConnect = (address, mode) => send((address << 1) | mode, (ack) => i2c.completeConnect(ack));
  i2c.onWriteByte = (byte) => send(byte, (ack) => i2c.completeWrite(ack));
  i2c.onReadByte = (ack) => after(9, () => i2c.completeRead(link.ask(`read ${Number(ack)}`)));
  i2c.onStop = () => (stopped ? stop() : after(1, stop));
}

/**
 * Adds what rp2040js leaves out of the controller: the interrupt mask, the repeated START on a change
 * of direction, and the transmit FIFO that stays empty until an abort is cleared.
 * @param {import("rp2040js").RPI2C} i2c
 */
function completeRegisters(i2c) {
  const write = i2c.writeUint32.bind(i2c);
  let direction = 0;
  i2c.writeUint32 = (offset, value) => {
    if (offset === IC_INTR_MASK) {
      i2c.intEnable = value;
      i2c.checkInterrupts();
    } else if (offset !== IC_DATA_CMD) {
      write(offset, value);
    } else if (!(i2c.intRaw & TX_ABRT)) {
      const turns = (value & CMD_READ) !== direction;
      direction = value & CMD_READ;
      write(offset, turns ? value | CMD_RESTART : value);
    }
  };
}

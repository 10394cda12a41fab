import { GPIOPinState } from "rp2040js";
import { Fault } from "./mcu.js";

/** @import { RP2040 } from "rp2040js" */
/** @import { Link } from "./link.js" */

const SDA = 4;
const SCL = 5;
const GPIO_IN = 0x04;

/**
 * Leads GP4 and GP5 out to the harness as open-drain lines. Edges are queued, and only a read of the
 * pins waits for an answer.
 * @param {RP2040} mcu
 * @param {Link} link
 */
export function connectPins(mcu, link) {
  const [scl, sda] = [mcu.gpio[SCL], mcu.gpio[SDA]];
  for (const [name, pin] of Object.entries({ scl, sda })) {
    let released = true;
    pin.addListener((state) => {
      if (state === GPIOPinState.High) throw new Fault(`${name} is driven high, and must be open drain`);
      if (released === (state !== GPIOPinState.Low)) return;
      released = !released;
      link.tell(`${name} ${Number(released)}`);
    });
  }

  const read = mcu.sio.readUint32.bind(mcu.sio);
  mcu.sio.readUint32 = (offset) => {
    if (offset === GPIO_IN) {
      const levels = link.ask("sense");
      scl.setInputValue(Boolean(levels & 2));
      sda.setInputValue(Boolean(levels & 1));
    }
    return read(offset);
  };
}

import { GPIOPinState } from "rp2040js";
import { Fault } from "./mcu.js";

/** @import { RP2040 } from "rp2040js" */
/** @import { Link } from "./link.js" */

const SDA = 4;
const SCL = 5;
const GPIO_IN = 0x04;

/** Leads GP4 and GP5 out to the harness as open-drain lines. Edges are queued, and only a read waits for an answer. */
export class Pins {
  #link;
  #scl;
  #sda;

  /**
   * @param {RP2040} mcu
   * @param {Link} link
   */
  constructor(mcu, link) {
    this.#link = link;
    this.#scl = mcu.gpio[SCL];
    this.#sda = mcu.gpio[SDA];
    for (const [name, pin] of Object.entries({ scl: this.#scl, sda: this.#sda })) {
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
      if (offset === GPIO_IN) this.sense();
      return read(offset);
    };
  }

  /**
   * Brings both inputs up to date.
   * @returns {boolean} whether both lines are high
   */
  sense() {
    const levels = this.#link.ask("sense");
    this.#scl.setInputValue(Boolean(levels & 2));
    this.#sda.setInputValue(Boolean(levels & 1));
    return levels === 3;
  }

  /**
   * Whether both pins are given to a function.
   * @param {number} funcsel
   * @returns {boolean}
   */
  belongTo(funcsel) {
    return this.#scl.functionSelect === funcsel && this.#sda.functionSelect === funcsel;
  }
}

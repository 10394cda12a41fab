// Usage: node src/main.js ELF [RTT_ADDRESS]. The README describes the protocol on stdin and stdout.

import { readFileSync } from "node:fs";
import { boot } from "./boot.js";
import { Cpu } from "./cpu.js";
import { connectI2c } from "./i2c/block.js";
import { Link } from "./link.js";
import { Fault, createMcu } from "./mcu.js";
import { Pins } from "./pins.js";
import { connectPio } from "./pio.js";
import { drainRtt } from "./rtt.js";

const NANOS_PER_MILLI = 1e6;

const [elf, rtt] = process.argv.slice(2);
const mcu = createMcu();
const link = new Link(mcu.clock);
boot(mcu, readFileSync(elf));
const cpu = new Cpu(mcu);
const pins = new Pins(mcu, link);
connectI2c(mcu, link, pins);
connectPio(mcu, pins);
link.onBusy = (/** @type {number} */ millis) => cpu.keepBusy(millis * NANOS_PER_MILLI);

/** Passes on what the firmware has logged. */
function forwardLog() {
  const bytes = rtt ? drainRtt(mcu, Number(rtt)) : [];
  if (bytes.length > 0) link.tell(`log ${bytes.join(" ")}`);
}

/**
 * Carries out the harness's commands, until it says to run on.
 * @returns {number} the millisecond to run up to
 */
function pause() {
  for (;;) {
    const words = link.askForWords("paused");
    const [address, ...numbers] = words.slice(1).map(Number);
    if (words[0] === "poke") {
      numbers.forEach((byte, index) => mcu.writeUint8(address + index, byte));
    } else if (words[0] === "peek") {
      const bytes = Array.from({ length: numbers[0] }, (_, index) => mcu.readUint8(address + index));
      link.tell(`memory ${bytes.join(" ")}`);
    } else {
      return link.number(words);
    }
  }
}

try {
  for (let millis = 0; ; ) {
    const until = pause();
    while (millis < until) {
      cpu.runUntil(++millis * NANOS_PER_MILLI);
      link.tell(`mark ${cpu.cycles}`);
      forwardLog();
    }
    for (const [address, cycles] of cpu.takeProfile()) link.tell(`profile ${address} ${cycles}`);
    link.tell(`peaks ${cpu.peaks.take().join(" ")}`);
  }
} catch (error) {
  if (!(error instanceof Fault)) throw error;
  forwardLog();
  link.tell(`fault ${cpu.pc} ${error.message}`);
  link.flush();
  process.exitCode = 1;
}

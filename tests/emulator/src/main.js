// Usage: node src/main.js ELF [RTT_ADDRESS]. The README describes the protocol on stdin and stdout.

import { readFileSync } from "node:fs";
import { boot } from "./boot.js";
import { Cpu } from "./cpu.js";
import { connectI2c } from "./i2c.js";
import { Link } from "./link.js";
import { Fault, createMcu } from "./mcu.js";
import { connectPins } from "./pins.js";
import { drainRtt } from "./rtt.js";

const NANOS_PER_MILLI = 1e6;

const [elf, rtt] = process.argv.slice(2);
const mcu = createMcu();
const link = new Link(mcu.clock);
const cpu = new Cpu(mcu);
boot(mcu, readFileSync(elf));
connectI2c(mcu, link);
connectPins(mcu, link);

/** Passes on what the firmware has logged. */
function forwardLog() {
  const bytes = rtt ? drainRtt(mcu, Number(rtt)) : [];
  if (bytes.length > 0) link.tell(`log ${bytes.join(" ")}`);
}

try {
  for (let millis = 0; ; ) {
    const until = link.ask("paused");
    while (millis < until) {
      cpu.runUntil(++millis * NANOS_PER_MILLI);
      link.tell(`mark ${cpu.cycles}`);
      forwardLog();
    }
    for (const [address, cycles] of cpu.takeProfile()) link.tell(`profile ${address} ${cycles}`);
  }
} catch (error) {
  if (!(error instanceof Fault)) throw error;
  forwardLog();
  link.tell(`fault ${cpu.pc} ${error.message}`);
  link.flush();
  process.exitCode = 1;
}

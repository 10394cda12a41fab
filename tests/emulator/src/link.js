import { readSync, writeSync } from "node:fs";

const STDIN = 0;
const STDOUT = 1;
const FLUSH_AT = 1 << 15;

/** The line protocol to the harness. It is synchronous, so emulated time stands still during a question. */
export class Link {
  /**
   * Called when an answer says that a task is to keep the executor.
   * @type {(millis: number) => void}
   */
  onBusy = () => {};
  #clock;
  #unsent = "";
  #chunk = Buffer.alloc(4096);

  /** @param {{ readonly nanos: number }} clock stamps every message */
  constructor(clock) {
    this.#clock = clock;
  }

  /**
   * Queues a message that has no answer.
   * @param {string} message
   */
  tell(message) {
    this.#unsent += `${Math.round(this.#clock.nanos)} ${message}\n`;
    if (this.#unsent.length >= FLUSH_AT) this.flush();
  }

  /**
   * Sends a message whose answer is a number, and waits for that.
   * @param {string} message
   * @returns {number}
   */
  ask(message) {
    return this.number(this.askForWords(message));
  }

  /**
   * Sends a message and waits for its answer. The process ends if the harness hangs up instead.
   * @param {string} message
   * @returns {string[]}
   */
  askForWords(message) {
    this.tell(message);
    this.flush();
    let line = "";
    while (!line.endsWith("\n")) {
      const length = readSync(STDIN, this.#chunk);
      if (length === 0) process.exit();
      line += this.#chunk.toString("latin1", 0, length);
    }
    return line.trimEnd().split(" ");
  }

  /**
   * The number in an answer. A second one is passed to {@link onBusy}.
   * @param {string[]} words
   * @returns {number}
   */
  number([number, busy]) {
    if (busy !== undefined) this.onBusy(Number(busy));
    return Number(number);
  }

  /** Sends what is queued. */
  flush() {
    const bytes = Buffer.from(this.#unsent);
    this.#unsent = "";
    for (let sent = 0; sent < bytes.length; ) sent += writeSync(STDOUT, bytes, sent);
  }
}

import { readSync, writeSync } from "node:fs";

const STDIN = 0;
const STDOUT = 1;
const FLUSH_AT = 1 << 15;

/** The line protocol to the harness. It is synchronous, so emulated time stands still during a question. */
export class Link {
  #clock;
  #unsent = "";
  #unread = "";
  #chunk = Buffer.alloc(256);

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
   * Sends a message and waits for its answer. The process ends if the harness hangs up instead.
   * @param {string} message
   * @returns {number}
   */
  ask(message) {
    this.tell(message);
    this.flush();
    while (!this.#unread.endsWith("\n")) {
      const length = readSync(STDIN, this.#chunk);
      if (length === 0) process.exit();
      this.#unread += this.#chunk.toString("latin1", 0, length);
    }
    const answer = Number(this.#unread);
    this.#unread = "";
    return answer;
  }

  /** Sends what is queued. */
  flush() {
    const bytes = Buffer.from(this.#unsent);
    this.#unsent = "";
    for (let sent = 0; sent < bytes.length; ) sent += writeSync(STDOUT, bytes, sent);
  }
}

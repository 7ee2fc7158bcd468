import type { Clock } from "../../crypto/clock.ts";

let cryptoCalls = 0;
let cryptoQueue: Promise<unknown> = Promise.resolve();

// WebCrypto answers from a thread pool, so counting its calls is the only way to know that all work is done.
// They run one at a time, so that the same inputs give the same order of events.
for (const method of ["sign", "verify", "importKey", "exportKey", "generateKey"]) {
  const original = crypto.subtle[method].bind(crypto.subtle);
  crypto.subtle[method] = (...args) => {
    cryptoCalls++;
    const result = cryptoQueue.then(() => original(...args)).finally(() => cryptoCalls--);
    cryptoQueue = result.catch(() => {});
    return result;
  };
}

/** Resolves once nothing is left to happen without time passing. */
export async function settle() {
  do {
    await cryptoQueue;
    await new Promise((resolve) => setImmediate(resolve));
  } while (cryptoCalls > 0);
}

/** One device's two clocks and its timers. */
export class DeviceClock implements Clock {
  /** Asleep, the monotonic clock and the timers stop while the wall clock runs on. */
  asleep = false;
  #wall: number;
  #monotonic = 0;
  #timers = new Set<{ due: number; task: () => void }>();

  constructor(wall: number) {
    this.#wall = wall;
  }

  wall = () => this.#wall;
  monotonic = () => this.#monotonic;

  after = (ms: number, task: () => void) => {
    const timer = { due: this.#monotonic + Math.max(0, Math.ceil(ms)), task };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  };

  step(ms: number) {
    this.#wall += ms;
  }

  /** As when a process ends. */
  dropTimers() {
    this.#timers.clear();
  }

  get untilNextTimer() {
    if (this.asleep) return Number.POSITIVE_INFINITY;
    return Math.min(...[...this.#timers].map(({ due }) => due - this.#monotonic));
  }

  pass(ms: number) {
    this.#wall += ms;
    if (!this.asleep) this.#monotonic += ms;
  }

  fireDueTimers() {
    for (const timer of [...this.#timers]) {
      if (!this.asleep && timer.due <= this.#monotonic && this.#timers.delete(timer)) timer.task();
    }
  }
}

export const START = Date.UTC(2030, 0, 1);

/** True time, which no device can read. */
export class Time {
  elapsed = 0;
  #clocks: DeviceClock[] = [];

  newClock(wrongByMs = 0) {
    const clock = new DeviceClock(START + this.elapsed + wrongByMs);
    this.#clocks.push(clock);
    return clock;
  }

  async advance(ms: number) {
    const end = this.elapsed + ms;
    await settle();
    for (;;) {
      const next = Math.min(...this.#clocks.map((clock) => clock.untilNextTimer));
      const left = end - this.elapsed;
      const step = Math.min(next, left);
      this.elapsed += step;
      for (const clock of this.#clocks) clock.pass(step);
      if (next > left) return;
      for (const clock of this.#clocks) clock.fireDueTimers();
      await settle();
    }
  }
}

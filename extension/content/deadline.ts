/**
 * A command's deadline, as a frame can check it. The wall clock may step back while a frozen page holds the
 * message, and each process has its own monotonic clock, so a deadline counts from a reading of the frame's own.
 */
import {
  type Clock,
  disagreementBetween,
  longestBetween,
  type Moment,
  momentOf,
  shortestBetween,
} from "../../crypto/clock.ts";

export interface Deadline {
  since: Moment;
  ms: number;
}

export function hasPassed({ since, ms }: Deadline, now: Moment): boolean {
  return longestBetween(since, now) >= ms;
}

/** Beyond this, the clock was set or the computer slept, and an old reading would refuse good commands. */
const MAX_DISAGREEMENT_MS = 50;

/** What the worker knows of a frame's clocks. A reading that came late only makes deadlines early. */
export class FrameClock {
  readonly #clock: Clock;
  #reading: { moment: Moment; receivedAt: Moment } | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  take(moment: Moment): void {
    this.#reading = { moment, receivedAt: momentOf(this.#clock) };
  }

  /** At most `timeLeft` ms from now. Undefined when a fresh reading is needed. */
  deadline(timeLeft: number): Deadline | undefined {
    const reading = this.#reading;
    const now = momentOf(this.#clock);
    if (!reading || disagreementBetween(reading.receivedAt, now) > MAX_DISAGREEMENT_MS) return undefined;
    return { since: reading.moment, ms: shortestBetween(reading.receivedAt, now) + timeLeft };
  }
}

/**
 * Time, when neither source can be believed: the wall clock can step and the monotonic clock can stop in
 * sleep. Every measure here errs towards making a command look older.
 */

export interface Clock {
  /** `Date.now()`. */
  wall(): number;
  /** `performance.now()`. */
  monotonic(): number;
  /** Calls `task` once after `ms`. Returns a function that cancels it. */
  after(ms: number, task: () => void): () => void;
}

export interface Moment {
  wall: number;
  monotonic: number;
}

export function momentOf(clock: Clock): Moment {
  return { wall: clock.wall(), monotonic: clock.monotonic() };
}

export function longestBetween(from: Moment, to: Moment): number {
  return Math.max(to.wall - from.wall, to.monotonic - from.monotonic, 0);
}

export function shortestBetween(from: Moment, to: Moment): number {
  return Math.max(Math.min(to.wall - from.wall, to.monotonic - from.monotonic), 0);
}

/** How far the two clocks disagree about an interval: large after a step or a sleep. */
export function disagreementBetween(from: Moment, to: Moment): number {
  return Math.abs(to.wall - from.wall - (to.monotonic - from.monotonic));
}

/** More than rounding explains. Re-anchoring on every read would add the rounding up and run fast. */
const ROUNDING_MS = 20;

/** The clock that commands are stamped on: whole milliseconds that never go back and never stop. */
export class PlayerClock {
  readonly #clock: Clock;
  #anchor: Moment;
  #atAnchor: number;
  #latest: number;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#anchor = momentOf(clock);
    this.#atAnchor = this.#latest = this.#anchor.wall;
  }

  now(): number {
    const moment = momentOf(this.#clock);
    this.#latest = Math.max(this.#latest, this.#atAnchor + longestBetween(this.#anchor, moment));
    if (disagreementBetween(this.#anchor, moment) > ROUNDING_MS) {
      this.#anchor = moment;
      this.#atAnchor = this.#latest;
    }
    return Math.floor(this.#latest);
  }
}

/** What a remote knows of the player's clock. */
export interface Reading {
  playerTime: number;
  receivedAt: Moment;
}

/** The player's time at `tappedAt`, or earlier. A relay that delayed the reading only made it earlier. */
export function stampTap(reading: Reading, tappedAt: Moment, now: Moment): number {
  const playerNow = reading.playerTime + shortestBetween(reading.receivedAt, now);
  return Math.max(0, Math.floor(playerNow - longestBetween(tappedAt, now)));
}

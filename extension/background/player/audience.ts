/** The proved channels, each kept told of exactly what its key may know now. */
import { disagreementBetween, type Moment, momentOf } from "../../../crypto/clock.ts";
import { Listeners } from "../../../protocol/listeners.ts";
import type { Denial, Result } from "../../../protocol/player-messages.ts";
import { Timer } from "../../../protocol/timer.ts";
import type { Context } from "./context.ts";
import { isAuthorized } from "./gate.ts";
import type { Peer } from "./peer.ts";
import { viewFor } from "./view.ts";

const MAX_CHANNELS_PER_KEY = 8;
/** However often a page changes, state goes out no more often than this. */
const COALESCE_MS = 100;
const TICK_MS = 500;
const CLOCK_JUMP_MS = 200;
/** Two missed heartbeats. */
const AWAY_AFTER_MS = 45_000;
/** A background tab's timers may fire only once a minute. */
const CLOSE_AFTER_MS = 150_000;

export class Audience {
  /** Fires when `present` changes. */
  readonly changes = new Listeners();
  readonly #context: Context;
  readonly #peers = new Map<string, Peer>();
  readonly #cooldown: Timer;
  readonly #tick: Timer;
  #dirty = false;
  #present: string[] = [];

  constructor(context: Context) {
    this.#context = context;
    this.#cooldown = new Timer(context.clock);
    this.#tick = new Timer(context.clock);
  }

  /** The authorized keys that were heard from lately. */
  get present(): readonly string[] {
    return this.#present;
  }

  get(id: string): Peer | undefined {
    return this.#peers.get(id);
  }

  /** The other channels of the same key. */
  siblingsOf(peer: Peer): Peer[] {
    return [...this.#peers.values()].filter((other) => other.key === peer.key && other !== peer);
  }

  add(peer: Peer, replaces: string | undefined): void {
    for (const old of this.siblingsOf(peer)) if (old.id === replaces) this.remove(old);
    const siblings = this.siblingsOf(peer);
    const quietest = siblings.sort((a, b) => a.heardAt - b.heardAt)[0];
    if (quietest && siblings.length >= MAX_CHANNELS_PER_KEY) this.remove(quietest);

    this.#peers.set(peer.id, peer);
    this.update(peer);
    this.#countPresent();
    if (!this.#tick.isSet) this.#scheduleTick();
  }

  remove(peer: Peer): void {
    peer.close();
    if (this.#peers.get(peer.id) === peer) this.#peers.delete(peer.id);
    this.#countPresent();
  }

  removeAll(): void {
    for (const peer of this.#peers.values()) this.remove(peer);
    this.#cooldown.clear();
    this.#tick.clear();
  }

  deny(peer: Peer, reason: Denial): void {
    peer.send({ type: "denied", reason });
    this.remove(peer);
  }

  /** The one place where state leaves. The list is asked each time, so a change holds from the next frame. */
  update(peer: Peer, result?: Result): void {
    if (peer.isClosed) return;
    const { keys, pairings, stage, lastSeen, audit, name } = this.#context;
    const standing = keys.standingOf(peer.key);
    if (isAuthorized(standing)) {
      if (!peer.wasAuthorized) {
        lastSeen.touch(peer.key);
        audit.record("connected", { key: peer.key, name: keys.get(peer.key)?.name });
      }
      peer.wasAuthorized = true;
      peer.show(
        { type: "state", name: name(), role: standing, state: viewFor(standing, stage.state()) },
        result,
      );
    } else if (peer.wasAuthorized) {
      const reason = standing === "expired" ? "expired" : "revoked";
      audit.record("access-refused", { key: peer.key, name: keys.get(peer.key)?.name, detail: reason });
      this.deny(peer, reason);
    } else {
      const request = pairings.requestOf(peer.key);
      if (request) peer.show({ type: "waiting", contested: request.contested });
      else this.deny(peer, pairings.endOf(peer.key));
    }
  }

  updateAll(): void {
    for (const peer of this.#peers.values()) this.update(peer);
    this.#countPresent();
  }

  /** The first change goes out at once; those that follow closely go out together. */
  stateChanged(): void {
    this.#dirty = this.#cooldown.isSet;
    if (this.#dirty || this.#peers.size === 0) return;
    this.#coolDown();
    for (const peer of this.#peers.values()) {
      // A result is about to bring the change along. If it is slow, the cooldown's end does.
      if (peer.commandsRunning > 0) this.#dirty = true;
      else this.update(peer);
    }
  }

  #coolDown(): void {
    this.#cooldown.set(COALESCE_MS, () => {
      if (!this.#dirty) return;
      this.#dirty = false;
      this.#coolDown();
      this.updateAll();
    });
  }

  #scheduleTick(): void {
    const previous = momentOf(this.#context.clock);
    this.#tick.set(TICK_MS, () => this.#onTick(previous));
  }

  /** Notices what no frame announces: expiry, silence, and a jump that would make every tap look stale. */
  #onTick(previous: Moment): void {
    const now = momentOf(this.#context.clock);
    const jumped = disagreementBetween(previous, now) > CLOCK_JUMP_MS;
    for (const peer of this.#peers.values()) {
      if (now.monotonic - peer.heardAt > CLOSE_AFTER_MS) this.remove(peer);
      if (!peer.wasAuthorized || this.#context.keys.standingOf(peer.key) === "expired") this.update(peer);
      if (jumped) peer.send({ type: "pong" });
    }
    this.#countPresent();
    if (this.#peers.size > 0) this.#scheduleTick();
  }

  #countPresent(): void {
    const since = this.#context.clock.monotonic() - AWAY_AFTER_MS;
    const heard = [...this.#peers.values()].filter((peer) => peer.wasAuthorized && peer.heardAt >= since);
    const present = [...new Set(heard.map((peer) => peer.key))].sort();
    if (present.join() === this.#present.join()) return;
    this.#present = present;
    this.changes.notify();
  }
}

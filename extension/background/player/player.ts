import type { Clock } from "../../../crypto/clock.ts";
import { Listeners } from "../../../protocol/listeners.ts";
import type { Dial, RelayLink, RelayStatus } from "../../../protocol/relay-link.ts";
import { loadIdentity } from "../../../storage/identity.ts";
import type { Store } from "../../../storage/store.ts";
import type { Stage } from "../stage.ts";
import { Announcer } from "./announcer.ts";
import { Audience } from "./audience.ts";
import { AuditLog } from "./audit-log.ts";
import { type AuthorizedKey, AuthorizedKeys } from "./authorized-keys.ts";
import type { Context } from "./context.ts";
import { KeyAdmin } from "./key-admin.ts";
import { LastSeen } from "./last-seen.ts";
import { Pairings } from "./pairings.ts";
import { Switchboard } from "./switchboard.ts";

export interface PlayerOptions extends Pick<Context, "now" | "name"> {
  store: Store;
  clock: Clock;
  dial: Dial;
  stage: Stage;
}

export interface KeyView extends AuthorizedKey {
  lastSeenAt: number | undefined;
  connected: boolean;
}

/** An installed extension as remotes meet it: a key, a list, and a line to a relay. */
export class Player {
  /** Fires on a change of relay status, keys, pairings or the log. A flood can make that often. */
  readonly changes = new Listeners();
  readonly publicKey: Uint8Array;
  readonly admin: KeyAdmin;
  readonly pairings: Pairings;
  readonly audit: AuditLog;
  readonly #context: Context;
  readonly #dial: Dial;
  readonly #audience: Audience;
  readonly #announcer: Announcer;
  readonly #switchboard: Switchboard;
  #link: RelayLink | undefined;
  #relay: RelayStatus = { phase: "connecting" };

  /** Throws a StorageProblem when the key or the list cannot be read. */
  static async open(options: PlayerOptions): Promise<Player> {
    const { store, clock } = options;
    const keys = new AuthorizedKeys(store, clock);
    const records = {
      keys,
      lastSeen: new LastSeen(store, keys, clock),
      pairings: new Pairings(store, clock),
      audit: new AuditLog(store, clock),
    };
    const [signer] = await Promise.all([
      loadIdentity(store),
      ...Object.values(records).map((one) => one.load()),
    ]);
    return new Player({ ...options, ...records, signer }, options.dial);
  }

  private constructor(parts: Omit<Context, "transmit">, dial: Dial) {
    const context: Context = { ...parts, transmit: (to, frame) => this.#link?.send(to, frame) ?? false };
    this.#context = context;
    this.#dial = dial;
    this.#audience = new Audience(context);
    this.#announcer = new Announcer(context);
    this.#switchboard = new Switchboard(context, this.#audience);
    this.publicKey = context.signer.publicKey;
    this.admin = new KeyAdmin(context, this.#announcer);
    this.pairings = context.pairings;
    this.audit = context.audit;

    context.stage.onChange(() => this.#audience.stateChanged());
    for (const { changes } of [context.keys, context.pairings]) changes.add(() => this.#audience.updateAll());
    for (const { changes } of [context.keys, context.pairings, context.audit, this.#audience]) {
      changes.add(() => this.changes.notify());
    }
  }

  get relay(): RelayStatus {
    return this.#relay;
  }

  get keys(): KeyView[] {
    const { keys, lastSeen } = this.#context;
    const { present } = this.#audience;
    return keys.all.map((key) => ({
      ...key,
      lastSeenAt: lastSeen.get(key.id),
      connected: present.includes(key.id),
    }));
  }

  /** Leaves any earlier relay. */
  connect(relayAddress: string): void {
    this.disconnect();
    this.#link = this.#dial(relayAddress, this.#context.signer, {
      onStatus: (status) => this.#onStatus(status),
      onEnvelope: (sender, bytes) => void this.#switchboard.receive(sender, bytes),
      onAbsent: () => {},
    });
    this.#onStatus({ phase: "connecting" });
  }

  disconnect(): void {
    this.#link?.close();
    this.#link = undefined;
    this.#audience.removeAll();
    this.#announcer.stop();
  }

  /** Checks the line to the relay now, as after a sleep. */
  nudge(): void {
    this.#link?.nudge();
  }

  /** Tells remotes of a change that the player cannot see by itself, such as its name. */
  refresh(): void {
    this.#audience.updateAll();
  }

  #onStatus(status: RelayStatus): void {
    this.#relay = status;
    // Frames are lost with a connection, so its channels would end in a gap anyway.
    if (status.phase === "offline") this.#audience.removeAll();
    if (status.phase === "online") this.#announcer.announceToAll();
    this.changes.notify();
  }
}

import { concat, toBase64Url } from "../../../crypto/bytes.ts";
import type { Channel } from "../../../crypto/channel.ts";
import { keyId } from "../../../crypto/key-line.ts";
import { type Verifier, verifierFor } from "../../../crypto/verify.ts";
import { toJsonBytes } from "../../../protocol/json.ts";
import { toPages } from "../../../protocol/pages.ts";
import type { PlayerMessage, Result } from "../../../protocol/player-messages.ts";
import { SerialQueue } from "../../../protocol/serial-queue.ts";
import type { Context } from "./context.ts";

const MAX_WAITING_FRAMES = 256;

/** The player's end of one channel. `key` is only a claim until the channel's first frame has proved it. */
export class Peer {
  readonly id: string;
  readonly key: string;
  readonly channel: Channel;
  readonly signedByRemote: Verifier;
  /** Frames are handled one at a time. */
  readonly inbox = new SerialQueue(MAX_WAITING_FRAMES);
  /** On the player's clock. */
  readonly openedAt: number;
  /** The latest `openedAt` among this key's other channels that have run a command. */
  overtakenAt = Number.NEGATIVE_INFINITY;
  /** On the monotonic clock. */
  heardAt: number;
  commandsRunning = 0;
  /** Whether this channel has been shown state. */
  wasAuthorized = false;
  readonly #context: Context;
  readonly #publicKey: Uint8Array;
  #shown = "";
  #closed = false;

  constructor(context: Context, channel: Channel, publicKey: Uint8Array) {
    this.#context = context;
    this.#publicKey = concat(publicKey);
    this.id = toBase64Url(channel.id);
    this.key = keyId(publicKey);
    this.channel = channel;
    this.signedByRemote = verifierFor(publicKey);
    this.openedAt = context.now();
    this.heardAt = context.clock.monotonic();
  }

  get isClosed(): boolean {
    return this.#closed;
  }

  close(): void {
    this.#closed = true;
  }

  /** Goes to the channel's key, whoever the relay says has been writing. */
  send(message: PlayerMessage): void {
    if (this.#closed) return;
    for (const page of toPages(toJsonBytes({ ...message, clock: this.#context.now() }))) {
      this.#context.transmit(this.#publicKey, this.channel.seal(page));
    }
  }

  /** Sends the message unless it is what the remote was last shown. A result shares its frame. */
  show(message: PlayerMessage, result?: Result): void {
    const text = JSON.stringify(message);
    if (text !== this.#shown) this.send({ ...message, ...(result && { result }) });
    else if (result) this.send(result);
    this.#shown = text;
  }
}

import nacl from "tweetnacl";
import { concat, uint } from "./bytes.ts";
import { encodeFrame, type Sealed } from "./frames.ts";
import { pad, unpad } from "./padding.ts";

export interface ChannelSecrets {
  id: Uint8Array;
  transcript: Uint8Array;
  sendKey: Uint8Array;
  receiveKey: Uint8Array;
}

export type Opened =
  | { verdict: "next"; counter: number; message: Uint8Array }
  /** Not made by the peer for this channel, or made by it and seen before. Nothing has changed. */
  | { verdict: "forged" | "repeat" }
  /** Made by the peer, but an earlier frame is missing. The channel is over and opens nothing more. */
  | { verdict: "gap" };

/** Counter 0 seals the player's signature in `welcome`; sealed frames count from 1. */
export function nonceFor(counter: number): Uint8Array {
  return concat(new Uint8Array(nacl.secretbox.nonceLength - 8), uint(counter, 8));
}

/** One end of an ordered, sealed conversation. Its keys live here, in memory, and nowhere else. */
export class Channel {
  readonly id: Uint8Array;
  readonly transcript: Uint8Array;
  readonly #sendKey: Uint8Array;
  readonly #receiveKey: Uint8Array;
  #sent = 0;
  #received = 0;
  #broken = false;

  constructor({ id, transcript, sendKey, receiveKey }: ChannelSecrets) {
    this.id = id;
    this.transcript = transcript;
    this.#sendKey = sendKey;
    this.#receiveKey = receiveKey;
  }

  /** The counter that the next sealed frame will carry. */
  get nextCounter(): number {
    return this.#sent + 1;
  }

  /** Returns a whole frame. Throws RangeError rather than let the counter wrap. */
  seal(message: Uint8Array): Uint8Array {
    const counter = this.nextCounter;
    const box = nacl.secretbox(pad(message), nonceFor(counter), this.#sendKey);
    const frame = encodeFrame({ type: "sealed", id: this.id, counter, box });
    this.#sent = counter;
    return frame;
  }

  /** Throws `malformed` when the peer itself sealed bad padding. */
  open({ counter, box }: Sealed): Opened {
    // The seal comes first: until it holds, the counter is only the relay's word.
    const padded = nacl.secretbox.open(box, nonceFor(counter), this.#receiveKey);
    if (!padded) return { verdict: "forged" };
    if (counter <= this.#received) return { verdict: "repeat" };
    if (counter !== this.#received + 1) this.#broken = true;
    if (this.#broken) return { verdict: "gap" };
    this.#received = counter;
    return { verdict: "next", counter, message: unpad(padded) };
  }
}

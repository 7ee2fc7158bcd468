/** Takes in every envelope from the relay, and leads it to a handshake, a channel or the log. */
import { equal, toBase64Url } from "../../../crypto/bytes.ts";
import { decodeFrame, encodeFrame, type Frame, type Hello, type Sealed } from "../../../crypto/frames.ts";
import { checkProof } from "../../../crypto/handshake.ts";
import { keyId } from "../../../crypto/key-line.ts";
import { decodeIntroduction, decodeRemoteMessage } from "../../../protocol/remote-messages.ts";
import { admit } from "./admission.ts";
import type { Audience } from "./audience.ts";
import type { Context } from "./context.ts";
import { Dispatcher } from "./dispatch.ts";
import { Handshakes } from "./handshakes.ts";
import type { Peer } from "./peer.ts";
import { RateLimits } from "./rate-limit.ts";

const HINT_RATE = { burst: 8, perSecond: 1 };
const PROOF_COUNTER = 1;

/** Why a frame was turned away before any key could be blamed for it. */
export const FRAME_REFUSALS = {
  malformed: "It was not a valid frame.",
  "other-version": "It came from another version of Couchkey.",
  "wrong-sender": "Its sender was not the key that it named.",
  "too-many-handshakes": "Too many handshakes were being started.",
  "bad-proof": "It did not prove the key that it named.",
  forged: "Its seal did not hold.",
  repeat: "It had been seen before.",
  gap: "An earlier frame was missing, so the channel was closed.",
  flood: "Too many frames were waiting, so the channel was closed.",
};

export class Switchboard {
  readonly #context: Context;
  readonly #audience: Audience;
  readonly #handshakes: Handshakes;
  readonly #dispatcher: Dispatcher;
  readonly #hintRates: RateLimits;

  constructor(context: Context, audience: Audience) {
    this.#context = context;
    this.#audience = audience;
    this.#handshakes = new Handshakes(context);
    this.#dispatcher = new Dispatcher(context, audience);
    this.#hintRates = new RateLimits(context.clock);
  }

  /** Never rejects. `sender` is the relay's word: it may get a frame dropped or a hint sent, and no more. */
  async receive(sender: Uint8Array, bytes: Uint8Array): Promise<void> {
    try {
      const frame = decodeFrame(bytes);
      if (frame.type === "hello") await this.#onHello(sender, frame);
      else if (frame.type === "sealed") await this.#onSealed(sender, frame);
      else if (frame.type === "other-version") {
        this.#refuse("other-version");
        // Any frame of ours shows the sender which version we speak.
        this.#hint(sender, { type: "here" });
      }
    } catch {
      this.#refuse("malformed");
    }
  }

  async #onHello(sender: Uint8Array, hello: Hello): Promise<void> {
    // An honest relay thus keeps strangers from spending a listed key's budget.
    if (!equal(sender, hello.remoteKey)) return this.#refuse("wrong-sender");
    if (this.#audience.get(toBase64Url(hello.id))) return this.#refuse("repeat");
    const result = await this.#handshakes.answer(hello);
    if (result !== "answered") this.#refuse(result);
  }

  async #onSealed(sender: Uint8Array, frame: Sealed): Promise<void> {
    const id = toBase64Url(frame.id);
    const peer = this.#audience.get(id) ?? this.#handshakes.get(id);
    if (!peer) return this.#hint(sender, { type: "unknown", id: frame.id });

    const opened = peer.channel.open(frame);
    if (opened.verdict === "forged" || opened.verdict === "repeat") return this.#refuse(opened.verdict);
    if (opened.verdict !== "next" || peer.inbox.isFull) {
      this.#refuse(opened.verdict === "gap" ? "gap" : "flood");
      this.#close(peer);
      return this.#hint(sender, { type: "unknown", id: frame.id });
    }

    peer.heardAt = this.#context.clock.monotonic();
    await peer.inbox.run(async () => {
      if (peer.isClosed) return;
      if (opened.counter === PROOF_COUNTER) await this.#onProof(peer, opened.message);
      else if (this.#audience.get(id) === peer) await this.#onMessage(peer, opened.counter, opened.message);
    });
  }

  async #onProof(peer: Peer, proof: Uint8Array): Promise<void> {
    const proved = await checkProof(peer.signedByRemote, peer.channel, proof);
    const introduction = proved && decodeIntroduction(proved);
    if (!introduction) {
      this.#close(peer);
      return this.#refuse("bad-proof");
    }
    const denial = await admit(this.#context, peer.key, introduction);
    this.#handshakes.finish(peer);
    if (denial) this.#audience.deny(peer, denial);
    else if (!peer.isClosed && !this.#audience.get(peer.id)) this.#audience.add(peer, introduction.replaces);
  }

  async #onMessage(peer: Peer, counter: number, bytes: Uint8Array): Promise<void> {
    if (peer.wasAuthorized) this.#context.lastSeen.touch(peer.key);
    const message = decodeRemoteMessage(bytes);
    if (message?.type === "command") await this.#dispatcher.dispatch(peer, counter, message.signed);
    else if (message?.type === "ping") peer.send({ type: "pong", ping: message.ping });
    else if (message?.type === "bye") this.#close(peer);
  }

  #close(peer: Peer): void {
    this.#handshakes.finish(peer);
    this.#audience.remove(peer);
  }

  #hint(recipient: Uint8Array, hint: Frame): void {
    const key = keyId(recipient);
    const budget = this.#context.keys.get(key) ? key : "strangers";
    if (this.#hintRates.take(budget, HINT_RATE)) this.#context.transmit(recipient, encodeFrame(hint));
  }

  #refuse(reason: keyof typeof FRAME_REFUSALS): void {
    this.#context.audit.record("frame-refused", { detail: reason });
  }
}

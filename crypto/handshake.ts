/**
 * A signed ephemeral exchange of the station-to-station family. Each step has one function that makes its
 * message and one that takes it in.
 *
 *   remote                          player
 *   new Greeting()   -- hello -->   answerHello()
 *   .accept()        <- welcome -
 *   makeProof()      -- proof -->   checkProof()
 */
import { hmac } from "@noble/hashes/hmac.js";
import { sha256 } from "@noble/hashes/sha2.js";
import nacl from "tweetnacl";
import { concat, equal, lengthPrefixed, randomBytes } from "./bytes.ts";
import { Channel, nonceFor } from "./channel.ts";
import { CouchkeyError } from "./errors.ts";
import { CHANNEL_ID_BYTES, encodeFrame, type Hello, type Welcome } from "./frames.ts";
import { SIGNATURE_BYTES } from "./key-checks.ts";
import { createEphemeral, directionKeys, sharedSecret } from "./key-exchange.ts";
import type { Signer } from "./signer.ts";
import { label, proofStatement, welcomeStatement } from "./statements.ts";
import { type Verifier, verify } from "./verify.ts";

export const PAIRING_SECRET_BYTES = 16;

function transcriptOf(playerKey: Uint8Array, hello: Hello, playerEphemeral: Uint8Array): Uint8Array {
  const clearWelcome = encodeFrame({
    type: "welcome",
    id: hello.id,
    ephemeral: playerEphemeral,
    box: new Uint8Array(),
  });
  return sha256(
    concat(label("transcript"), playerKey, lengthPrefixed(encodeFrame(hello)), lengthPrefixed(clearWelcome)),
  );
}

function pairingMac(secret: Uint8Array, playerKey: Uint8Array, hello: Hello): Uint8Array {
  const bareHello = encodeFrame({ ...hello, pairingMac: undefined });
  return hmac(sha256, secret, concat(label("pairing"), playerKey, bareHello));
}

/** A valid MAC only earns the handshake a budget of its own. The secret is proved inside `proof`. */
export function hasPairingMac(hello: Hello, playerKey: Uint8Array, secret: Uint8Array): boolean {
  return hello.pairingMac !== undefined && equal(hello.pairingMac, pairingMac(secret, playerKey, hello));
}

/** The remote's half of one handshake. */
export class Greeting {
  readonly hello: Hello;
  readonly #playerKey: Uint8Array;
  #secretKey: Uint8Array | undefined;

  constructor(remoteKey: Uint8Array, playerKey: Uint8Array, pairingSecret?: Uint8Array) {
    const { publicKey, secretKey } = createEphemeral();
    const hello: Hello = {
      type: "hello",
      id: randomBytes(CHANNEL_ID_BYTES),
      remoteKey,
      ephemeral: publicKey,
    };
    this.hello = { ...hello, pairingMac: pairingSecret && pairingMac(pairingSecret, playerKey, hello) };
    this.#playerKey = playerKey;
    this.#secretKey = secretKey;
  }

  /**
   * Gives a channel once, ever: a second one would reuse its nonces. Throws `bad-welcome` or `weak-key`
   * unless the expected player made this answer, and then still waits for the true one.
   */
  async accept(welcome: Welcome): Promise<Channel> {
    if (!this.#secretKey || !equal(welcome.id, this.hello.id)) throw badWelcome();
    const transcript = transcriptOf(this.#playerKey, this.hello, welcome.ephemeral);
    const keys = directionKeys(sharedSecret(this.#secretKey, welcome.ephemeral), transcript);
    const signature = nacl.secretbox.open(welcome.box, nonceFor(0), keys.toRemote);
    if (!signature || !(await verify(this.#playerKey, welcomeStatement(transcript), signature))) {
      throw badWelcome();
    }
    // A twin of this welcome may have been accepted while the signature was being checked.
    if (!this.#secretKey) throw badWelcome();
    this.#secretKey = undefined;
    return new Channel({ id: this.hello.id, transcript, sendKey: keys.toPlayer, receiveKey: keys.toRemote });
  }
}

function badWelcome(): CouchkeyError {
  return new CouchkeyError("bad-welcome", "The answer did not come from the paired browser.");
}

/** The player's half. Who holds the channel's other end is unknown until `checkProof`. Throws `weak-key`. */
export async function answerHello(
  player: Signer,
  hello: Hello,
): Promise<{ welcome: Welcome; channel: Channel }> {
  const { publicKey, secretKey } = createEphemeral();
  const id = concat(hello.id);
  const transcript = transcriptOf(player.publicKey, hello, publicKey);
  const keys = directionKeys(sharedSecret(secretKey, hello.ephemeral), transcript);
  const box = nacl.secretbox(await player.sign(welcomeStatement(transcript)), nonceFor(0), keys.toRemote);
  return {
    welcome: { type: "welcome", id, ephemeral: publicKey, box },
    channel: new Channel({ id, transcript, sendKey: keys.toRemote, receiveKey: keys.toPlayer }),
  };
}

/** The remote's first message on a channel: `signature(64) introduction`. */
export async function makeProof(
  remote: Signer,
  channel: Channel,
  introduction: Uint8Array,
): Promise<Uint8Array> {
  return concat(await remote.sign(proofStatement(channel.transcript)), introduction);
}

/** The introduction, or undefined unless the key named in `hello` signed this very handshake. */
export async function checkProof(
  signedByRemote: Verifier,
  channel: Channel,
  proof: Uint8Array,
): Promise<Uint8Array | undefined> {
  const holds = await signedByRemote(proofStatement(channel.transcript), proof.subarray(0, SIGNATURE_BYTES));
  return holds ? proof.subarray(SIGNATURE_BYTES) : undefined;
}

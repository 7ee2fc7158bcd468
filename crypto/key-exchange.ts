import { hkdf } from "@noble/hashes/hkdf.js";
import { sha256 } from "@noble/hashes/sha2.js";
import nacl from "tweetnacl";
import { randomBytes } from "./bytes.ts";
import { CouchkeyError } from "./errors.ts";
import { label } from "./statements.ts";

const KEY_BYTES = 32;

export interface Ephemeral {
  publicKey: Uint8Array;
  secretKey: Uint8Array;
}

export function createEphemeral(): Ephemeral {
  const secretKey = randomBytes(KEY_BYTES);
  return { secretKey, publicKey: nacl.scalarMult.base(secretKey) };
}

/** X25519. Throws `weak-key` on the all-zero result, which anyone could predict (RFC 7748, section 6.1). */
export function sharedSecret(secretKey: Uint8Array, theirPublicKey: Uint8Array): Uint8Array {
  const secret = nacl.scalarMult(secretKey, theirPublicKey);
  if (secret.reduce((bits, byte) => bits | byte) === 0) {
    throw new CouchkeyError("weak-key", "The other end offered a weak X25519 key.");
  }
  return secret;
}

/** One key for each direction, so a frame sent back to its sender opens nothing. */
export function directionKeys(
  secret: Uint8Array,
  transcript: Uint8Array,
): { toPlayer: Uint8Array; toRemote: Uint8Array } {
  return {
    toPlayer: hkdf(sha256, secret, transcript, label("remote to player"), KEY_BYTES),
    toRemote: hkdf(sha256, secret, transcript, label("player to remote"), KEY_BYTES),
  };
}

/**
 * Everything that a Couchkey key ever signs. Each statement starts with its own label and the protocol
 * version, and each field is fixed-size or length-prefixed, so none can pass for another.
 */
import { concat, lengthPrefixed, toUtf8, uint } from "./bytes.ts";

export const PROTOCOL_VERSION = 1;

export function label(purpose: string): Uint8Array {
  return concat(toUtf8(`couchkey ${purpose}\0`), uint(PROTOCOL_VERSION, 1));
}

/** The host stops one relay from using a login to pose as the client at another. */
export function loginStatement(challenge: Uint8Array, host: string): Uint8Array {
  return concat(label("login"), lengthPrefixed(challenge), lengthPrefixed(toUtf8(host)));
}

export function welcomeStatement(transcript: Uint8Array): Uint8Array {
  return concat(label("welcome"), transcript);
}

export function proofStatement(transcript: Uint8Array): Uint8Array {
  return concat(label("proof"), transcript);
}

export function commandStatement(
  transcript: Uint8Array,
  counter: number,
  timestamp: number,
  body: Uint8Array,
): Uint8Array {
  return concat(label("command"), transcript, uint(counter, 8), uint(timestamp, 8), lengthPrefixed(body));
}

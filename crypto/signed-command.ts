/** `timestamp(8) signature(64) body`, signed for one position in one channel. */
import { ByteReader, concat, uint } from "./bytes.ts";
import { SIGNATURE_BYTES } from "./key-checks.ts";
import type { Signer } from "./signer.ts";
import { commandStatement } from "./statements.ts";
import type { Verifier } from "./verify.ts";

const TIMESTAMP_BYTES = 8;
export const SIGNED_COMMAND_OVERHEAD = TIMESTAMP_BYTES + SIGNATURE_BYTES;

export const MAX_COMMAND_AGE_MS = 5000;
export const MAX_COMMAND_LEAD_MS = 250;

export interface Place {
  transcript: Uint8Array;
  counter: number;
}

export interface StampedBody {
  /** The moment of the tap, on the player's clock. */
  timestamp: number;
  body: Uint8Array;
}

export async function signCommand(
  signer: Signer,
  { transcript, counter }: Place,
  { timestamp, body }: StampedBody,
): Promise<Uint8Array> {
  const signature = await signer.sign(commandStatement(transcript, counter, timestamp, body));
  return concat(uint(timestamp, TIMESTAMP_BYTES), signature, body);
}

/** Undefined unless the key signed exactly this command for exactly this place. Never throws. */
export async function verifyCommand(
  signedByRemote: Verifier,
  { transcript, counter }: Place,
  signed: Uint8Array,
): Promise<StampedBody | undefined> {
  if (signed.length < SIGNED_COMMAND_OVERHEAD) return undefined;
  const reader = new ByteReader(signed);
  const timestamp = reader.uint(TIMESTAMP_BYTES);
  const signature = reader.take(SIGNATURE_BYTES);
  const body = reader.rest();
  if (!Number.isSafeInteger(timestamp)) return undefined;
  const holds = await signedByRemote(commandStatement(transcript, counter, timestamp, body), signature);
  return holds ? { timestamp, body } : undefined;
}

import { fromUtf8, toUtf8 } from "../crypto/bytes.ts";

export function toJsonBytes(value: unknown): Uint8Array {
  return toUtf8(JSON.stringify(value));
}

/** Undefined when the bytes are not JSON, which no schema accepts. */
export function fromJsonBytes(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(fromUtf8(bytes));
  } catch {
    return undefined;
  }
}

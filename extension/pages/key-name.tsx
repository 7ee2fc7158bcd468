import type { JSX } from "preact";
import { fingerprint } from "../../crypto/key-line.ts";
import { bytesOf } from "../../protocol/fields.ts";
import { Fingerprint as KeyFingerprint } from "../../ui/fingerprint.tsx";

export function nameOf({ name }: { name?: string }): string {
  return name || "Unnamed remote";
}

export function fingerprintOf(id: string): string {
  return fingerprint(bytesOf(id));
}

/** In groups, for comparing with a phone by eye. Too heavy for long lists. */
export function Fingerprint({ id }: { id: string }): JSX.Element {
  return <KeyFingerprint publicKey={bytesOf(id)} />;
}

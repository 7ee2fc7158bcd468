import type { JSX } from "preact";
import { bytesOf } from "../../protocol/fields.ts";
import { Fingerprint as KeyFingerprint } from "../../ui/fingerprint.tsx";

export function nameOf({ name }: { name?: string }): string {
  return name || "Unnamed remote";
}

export function Fingerprint({ id }: { id: string }): JSX.Element {
  return <KeyFingerprint publicKey={bytesOf(id)} />;
}

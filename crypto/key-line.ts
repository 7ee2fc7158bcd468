/** Public keys as OpenSSH writes them (RFC 8709, section 4). */
import { sha256 } from "@noble/hashes/sha2.js";
import { concat, lengthPrefixed, toBase64, toBase64Url, toUtf8 } from "./bytes.ts";
import { cleanName } from "./text.ts";

export const KEY_TYPE = "ssh-ed25519";

/** A public key as text, for maps and records: unpadded base64url of its 32 bytes. */
export function keyId(publicKey: Uint8Array): string {
  return toBase64Url(publicKey);
}

function keyBlob(publicKey: Uint8Array): Uint8Array {
  return concat(lengthPrefixed(toUtf8(KEY_TYPE)), lengthPrefixed(publicKey));
}

export function formatKeyLine(publicKey: Uint8Array, name: string): string {
  return `${KEY_TYPE} ${toBase64(keyBlob(publicKey))} ${cleanName(name)}`.trimEnd();
}

/** The fingerprint that `ssh-keygen -l` prints. */
export function fingerprint(publicKey: Uint8Array): string {
  return `SHA256:${toBase64(sha256(keyBlob(publicKey))).replaceAll("=", "")}`;
}

/** This end's Ed25519 key: made on first launch, and never replaced unless the user asks. */
import * as z from "zod/mini";
import { randomBytes, toBase64Url } from "../crypto/bytes.ts";
import { CouchkeyError } from "../crypto/errors.ts";
import { keyId } from "../crypto/key-line.ts";
import {
  generateWebCryptoKey,
  type KeyMaterial,
  keyFromSeed,
  SEED_BYTES,
  type Signer,
  signerFrom,
} from "../crypto/signer.ts";
import { base64Url, bytesOf, publicKeyId } from "../protocol/fields.ts";
import { type RecordFormat, StoredRecord } from "./record.ts";
import type { Store } from "./store.ts";

const privateKey = z.custom<CryptoKey>((key) => typeof CryptoKey !== "undefined" && key instanceof CryptoKey);
const schema = z.union([
  z.object({ kind: z.literal("webcrypto"), publicKey: publicKeyId, privateKey }),
  z.object({ kind: z.literal("tweetnacl"), publicKey: publicKeyId, seed: base64Url(SEED_BYTES) }),
]);
type StoredIdentity = z.infer<typeof schema>;

const IDENTITY: RecordFormat<StoredIdentity> = {
  name: "identity",
  description: "key of this device",
  version: 1,
  schema,
};
const PROBE = "identity-probe";

/** Throws a StorageProblem. Two tabs that launch at once get the same key. */
export async function loadIdentity(store: Store): Promise<Signer> {
  const record = new StoredRecord(store, IDENTITY);
  const existing = await record.read();
  if (existing) return toSigner(existing);
  const fresh = await generateIdentity(store);
  return toSigner(await record.update((current) => current ?? fresh));
}

/** Destroys the stored key. Every pairing made with it is lost. */
export async function resetIdentity(store: Store): Promise<Signer> {
  const fresh = await generateIdentity(store);
  await new StoredRecord(store, IDENTITY).replace(fresh);
  return toSigner(fresh);
}

async function generateIdentity(store: Store): Promise<StoredIdentity> {
  const material = (await keepsWebCryptoKeys(store)) ? await generateWebCryptoKey() : keyFromSeed();
  const publicKey = keyId(material.publicKey);
  return material.kind === "webcrypto"
    ? { ...material, publicKey }
    : { kind: material.kind, publicKey, seed: toBase64Url(material.seed) };
}

/** Tries with a throwaway key: some Safari builds throw on storing one, or store it and read back null. */
async function keepsWebCryptoKeys(store: Store): Promise<boolean> {
  try {
    const throwaway = await generateWebCryptoKey();
    await store.update(PROBE, () => throwaway);
    await signerFrom((await store.get(PROBE)) as KeyMaterial).sign(randomBytes(8));
    return true;
  } catch {
    return false;
  }
}

function toSigner(stored: StoredIdentity): Signer {
  if (stored.kind === "webcrypto") return signerFrom({ ...stored, publicKey: bytesOf(stored.publicKey) });
  // Signing under a public key that is not the seed's own can leak the seed.
  const material = keyFromSeed(bytesOf(stored.seed));
  if (keyId(material.publicKey) !== stored.publicKey) {
    throw new CouchkeyError(
      "record-unreadable",
      "The key of this device is damaged. It has been left as it is.",
    );
  }
  return signerFrom(material);
}

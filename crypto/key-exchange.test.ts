import { createPublicKey, diffieHellman, generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { createEphemeral, sharedSecret } from "./key-exchange.ts";

const bytes = (hex) => new Uint8Array(Buffer.from(hex, "hex"));

test.each([
  // RFC 7748, sections 5.2 and 6.1.
  [
    "a546e36bf0527c9d3b16154b82465edd62144c0ac1fc5a18506a2244ba449ac4",
    "e6db6867583030db3594c1a424b15f7c726624ec26b3353b10a903a6d0ab1c4c",
    "c3da55379de9c6908e94ea4df28d084f32eccf03491c71f754b4075577a28552",
  ],
  [
    "77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a",
    "de9edb7d7b7dc1b4d35b61c2ece435373f8343c85b78674dadfc7e146f882b4f",
    "4a5d9d5ba4ce2de1728e3bf480350f25e07e21c947d19e3376f09b3c1e161742",
  ],
  [
    "5dab087e624a8a4b79e17f8b83800ee66f3bb1292618b6fd1c2f8b27ff88e0eb",
    "8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a",
    "4a5d9d5ba4ce2de1728e3bf480350f25e07e21c947d19e3376f09b3c1e161742",
  ],
])("X25519 gives RFC 7748's result for %s", (secretKey, publicKey, shared) => {
  expect(sharedSecret(bytes(secretKey), bytes(publicKey))).toEqual(bytes(shared));
});

test("X25519 agrees with node:crypto", () => {
  const ours = createEphemeral();
  const theirs = generateKeyPairSync("x25519");
  const jwk = { kty: "OKP", crv: "X25519", x: Buffer.from(ours.publicKey).toString("base64url") };
  const expected = diffieHellman({
    privateKey: theirs.privateKey,
    publicKey: createPublicKey({ key: jwk, format: "jwk" }),
  });
  const theirKey = theirs.publicKey.export({ type: "spki", format: "der" }).subarray(-32);
  expect(sharedSecret(ours.secretKey, theirKey)).toEqual(new Uint8Array(expected));
});

test.each([
  "00".repeat(32),
  `01${"00".repeat(31)}`,
  "e0eb7a7c3b41b8ae1656e3faf19fc46ada098deb9c32b1fd866205165f49b800",
])("the low-order point %s is refused", (point) => {
  expect(() => sharedSecret(createEphemeral().secretKey, bytes(point))).toThrow(/weak X25519 key/);
});

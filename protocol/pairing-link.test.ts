import { expect, test } from "vitest";
import { keyId } from "../crypto/key-line.ts";
import { keyFromSeed } from "../crypto/signer.ts";
import { formatPairingLink, parsePairingLink } from "./pairing-link.ts";

const APP = "https://app.example/remote/";
const player = keyId(keyFromSeed(new Uint8Array(32)).publicKey);
const link = { relay: "https://relay.example/couchkey/", player, secret: "AAECAwQFBgcICQoLDA0ODw" };
const text = formatPairingLink(APP, link);

test("a link reads back whole, as a fragment, wrapped, or with a full stop after it", () => {
  for (const form of [text, new URL(text).hash, text.replace(/.{40}/g, "$&\n"), `Open ${text}.`]) {
    expect(parsePairingLink(form)).toEqual(link);
  }
  expect(parsePairingLink(formatPairingLink(APP, { ...link, secret: undefined })).secret).toBeUndefined();
});

test("a link that is cut anywhere says so, and never passes for one with no secret", () => {
  for (let length = text.indexOf("#") + 2; length < text.length - 1; length++) {
    expect(() => parsePairingLink(text.slice(0, length))).toThrow(
      expect.objectContaining({ code: "link-cut-off" }),
    );
  }
});

test.each([
  [APP, "not-a-link"],
  [text.replace("v=1", "v=2"), "link-too-new"],
  [text.replace("relay.example", "relax.example"), "link-damaged"],
  [formatPairingLink(APP, { ...link, player: keyId(new Uint8Array(32)) }), "link-damaged"],
  [formatPairingLink(APP, { ...link, secret: "short" }), "link-damaged"],
])("%s is refused as %s", (bad, code) => {
  expect(() => parsePairingLink(bad)).toThrow(expect.objectContaining({ code }));
});

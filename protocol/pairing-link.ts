/** `<app address>#v=1&r=<relay>&k=<player key>[&s=<secret>]&c=<check>`. A fragment never reaches a server. */
import { sha256 } from "@noble/hashes/sha2.js";
import { toBase64Url, toUtf8 } from "../crypto/bytes.ts";
import { CouchkeyError } from "../crypto/errors.ts";
import { PAIRING_SECRET_BYTES } from "../crypto/handshake.ts";
import { base64Url, publicKeyId } from "./fields.ts";
import { normalizeRelayAddress } from "./relay-address.ts";

const LINK_VERSION = "1";
const MAX_LINK_LENGTH = 4096;

export interface PairingLink {
  relay: string;
  /** The player's key, as a key id. */
  player: string;
  /** Base64url. Absent when the remote's key was added by hand. */
  secret?: string;
}

export type LinkProblem = "not-a-link" | "link-too-new" | "link-cut-off" | "link-damaged";

/** Catches accidents only. It comes last, so a link that is cut anywhere cannot pass for one with no secret. */
function checkOf({ relay, player, secret }: PairingLink): string {
  return toBase64Url(sha256(toUtf8(`${relay} ${player} ${secret ?? ""}`))).slice(0, 4);
}

export function formatPairingLink(appAddress: string, link: PairingLink): string {
  const relay = normalizeRelayAddress(link.relay);
  const fields = new URLSearchParams({ v: LINK_VERSION, r: relay, k: link.player });
  if (link.secret) fields.set("s", link.secret);
  // The final letter keeps chat apps from trimming a check that ends in "-" or "_".
  fields.set("c", `${checkOf({ ...link, relay })}z`);
  return `${appAddress}#${fields}`;
}

/** Takes a whole link or its fragment, also when wrapped over lines. Throws a LinkProblem. */
export function parsePairingLink(text: string): PairingLink {
  const unwrapped = text.slice(0, MAX_LINK_LENGTH).replace(/\s/g, "");
  const fields = new URLSearchParams(unwrapped.slice(unwrapped.indexOf("#") + 1));
  const version = fields.get("v");
  if (version === null) throw problem("not-a-link", "That is not a Couchkey pairing link.");
  if (/^\d+$/.test(version) && version !== LINK_VERSION) {
    throw problem("link-too-new", "This pairing link is from a newer Couchkey. Update the remote.");
  }
  const check = fields.get("c") ?? "";
  if (check.length < 4)
    throw problem("link-cut-off", "This pairing link is cut off. Scan or copy all of it again.");

  const link = {
    relay: fields.get("r") ?? "",
    player: fields.get("k") ?? "",
    secret: fields.get("s") ?? undefined,
  };
  if (version !== LINK_VERSION || !check.startsWith(checkOf(link)) || !isUsable(link)) {
    throw problem("link-damaged", "This pairing link is damaged. Scan or copy it again.");
  }
  return { ...link, relay: normalizeRelayAddress(link.relay) };
}

function isUsable({ relay, player, secret }: PairingLink): boolean {
  try {
    normalizeRelayAddress(relay);
    publicKeyId.parse(player);
    if (secret !== undefined) base64Url(PAIRING_SECRET_BYTES).parse(secret);
    return true;
  } catch {
    return false;
  }
}

function problem(code: LinkProblem, message: string): CouchkeyError<LinkProblem> {
  return new CouchkeyError(code, message);
}

/** The options in front of a key line. One that cannot be enforced is refused, never ignored. */
import { CouchkeyError } from "./errors.ts";
import { ROLES, type Role } from "./roles.ts";
import { cleanText } from "./text.ts";

/** The last second that `expiry-time` can express. */
export const MAX_EXPIRY = Date.UTC(9999, 11, 31, 23, 59, 59);

export interface KeyOptions {
  role?: Role;
  /** Milliseconds since 1970. */
  expiresAt?: number;
}

/** Throws `bad-option` or `unsupported-option`. */
export function parseOptions(text: string): KeyOptions {
  const options: KeyOptions = {};
  // Chat apps and word processors curl quotation marks.
  for (const option of text ? text.replace(/[“”„]/g, '"').split(",") : []) {
    const name = option.split("=", 1)[0]?.trim().toLowerCase() ?? "";
    const value = option
      .slice(option.indexOf("=") + 1)
      .trim()
      .replace(/^"(.*)"$/, "$1");
    if (name === "role" && options.role === undefined) options.role = parseRole(value);
    else if (name === "expiry-time" && options.expiresAt === undefined)
      options.expiresAt = parseExpiry(value);
    else if (name === "role" || name === "expiry-time") throw badOption(`The option ${name} is given twice.`);
    else {
      throw new CouchkeyError(
        "unsupported-option",
        `“${cleanText(name, 32)}” is not an option that Couchkey can enforce. Only role and expiry-time may stand before a key.`,
      );
    }
  }
  return options;
}

export function formatOptions({ role, expiresAt }: KeyOptions): string {
  const options = role ? [`role="${role}"`] : [];
  if (expiresAt !== undefined) options.push(`expiry-time="${digitsOf(expiresAt)}Z"`);
  return options.join(",");
}

function parseRole(value: string): Role {
  const role = ROLES.find((role) => role === value.toLowerCase());
  if (!role) throw badOption(`The role “${cleanText(value, 32)}” is not one of ${ROLES.join(", ")}.`);
  return role;
}

/** `YYYYMMDD[HHMM[SS]][Z]`, in local time without the Z, as sshd(8) has it. */
function parseExpiry(value: string): number {
  const [, digits = "", utc] = /^(\d{8}|\d{12}|\d{14})(Z)?$/i.exec(value) ?? [];
  const padded = digits.padEnd(14, "0");
  const iso = padded.replace(/(....)(..)(..)(..)(..)(..)/, "$1-$2-$3T$4:$5:$6");
  const asUtc = Date.parse(`${iso}Z`);
  // Date.parse would roll 30 February over into March.
  if (!(asUtc >= 0) || digitsOf(asUtc) !== padded) {
    throw badOption(
      `The expiry-time “${cleanText(value, 32)}” is not a date of the form YYYYMMDD[HHMM[SS]][Z].`,
    );
  }
  return utc ? asUtc : Math.min(Math.max(Date.parse(iso), 0), MAX_EXPIRY);
}

function digitsOf(time: number): string {
  return new Date(time).toISOString().slice(0, 19).replace(/\D/g, "");
}

function badOption(message: string): CouchkeyError {
  return new CouchkeyError("bad-option", message);
}

/** `authorized_keys` files, read as people really send them and written as OpenSSH reads them. */
import { CouchkeyError } from "./errors.ts";
import { decodeKeyBlob, ENCODED_KEY_LENGTH, ENCODED_KEY_PREFIX } from "./key-blob.ts";
import { decodeKeyText } from "./key-file-text.ts";
import { formatKeyLine, KEY_TYPE } from "./key-line.ts";
import { formatOptions, type KeyOptions, parseOptions } from "./key-options.ts";
import { cleanName, MAX_NAME_LENGTH } from "./text.ts";

export const MAX_KEYS = 1000;
export const MAX_KEY_FILE_BYTES = 1024 * 1024;
const MAX_PROBLEMS = 20;

export interface KeyEntry extends KeyOptions {
  /** Where the key starts, counted from 1. */
  line: number;
  publicKey: Uint8Array;
  name: string;
}

export interface KeyProblem {
  /** Absent for a problem of the whole file. */
  line?: number;
  code: string;
  /** Starts with the line number, and never quotes key material. */
  message: string;
}

export interface KeyFile {
  /** Empty when there is any problem, so that a file is taken whole or not at all. Duplicates are kept. */
  keys: KeyEntry[];
  problems: KeyProblem[];
  /** Guesses that were made and that the user should hear of. */
  notes: string[];
}

const PRIVATE_KEY = /PRIVATE KEY-|^PuTTY-User-Key-File|^b3BlbnNzaC1rZXktdjE/;
const KEY_START = /(?:^|\s)(?:((?:ssh|ecdsa|sk|rsa)-[\w@.-]+)(?:\s+|$)|(?=AAAA))/i;
const WHOLE_KEY = new RegExp(`${ENCODED_KEY_PREFIX}\\S{${ENCODED_KEY_LENGTH - ENCODED_KEY_PREFIX.length}}`);
const COMMENT_OR_OPTION = /^#|[=:]|^(restrict|cert-authority|verify-required|no-[\w-]+)(,|$)/i;

/** Never throws. */
export function parseKeyFile(input: Uint8Array | string): KeyFile {
  const file: KeyFile = { keys: [], problems: [], notes: [] };
  try {
    const { text, note } = decodeKeyText(input, MAX_KEY_FILE_BYTES);
    if (note) file.notes.push(note);
    readLines(new Lines(text), file);
  } catch (error) {
    file.problems.push(problemOf(error));
  }
  return file.problems.length > 0 ? { ...file, keys: [] } : file;
}

export function formatKeyFile(keys: Omit<KeyEntry, "line">[]): string {
  return keys
    .map((key) => `${`${formatOptions(key)} ${formatKeyLine(key.publicKey, key.name)}`.trim()}\n`)
    .join("");
}

class Lines {
  readonly #lines: string[];
  /** The number of the line that was last taken. */
  number = 0;

  constructor(text: string) {
    this.#lines = text.split(/\r\n|[\r\n]/).map((line) => line.trim());
  }

  peek(): string | undefined {
    return this.#lines[this.number];
  }

  take(): string | undefined {
    return this.#lines[this.number++];
  }
}

function readLines(lines: Lines, { keys, problems }: KeyFile): void {
  for (let text = lines.take(); text !== undefined && problems.length < MAX_PROBLEMS; text = lines.take()) {
    if (text === "" || text.startsWith("#")) continue;
    const line = lines.number;
    try {
      keys.push({ line, ...readEntry(text, lines) });
    } catch (error) {
      const problem = problemOf(error, line);
      problems.push(problem);
      // The lines that follow are the secret itself.
      if (problem.code === "private-key") return;
    }
    if (keys.length > MAX_KEYS)
      throw new CouchkeyError("too-many-keys", `There are more than ${MAX_KEYS} keys.`);
  }
}

function readEntry(first: string, lines: Lines): Omit<KeyEntry, "line"> {
  let text = first;
  // Options that were wrapped onto a line of their own.
  if (!KEY_START.test(text) && /^[\w-]+=\S+$/.test(text) && KEY_START.test(lines.peek() ?? ""))
    text += ` ${lines.take()}`;

  const start = KEY_START.exec(text);
  if (!start || PRIVATE_KEY.test(text.slice(0, start.index))) throw notAKey(text);
  const type = start[1];
  if (type && type.toLowerCase() !== KEY_TYPE) {
    const kind = /rsa/i.test(type) ? "an RSA key" : `a key of type ${type.slice(0, 48)}`;
    throw new CouchkeyError("other-key-type", `This is ${kind}. Only ${KEY_TYPE} keys can be used.`);
  }
  const options = parseOptions(text.slice(0, start.index).trim());
  const { encoded, rest } = readEncodedKey(text.slice(start.index + start[0].length), lines);
  if (WHOLE_KEY.test(rest)) {
    throw new CouchkeyError("two-keys", "There are two keys here. Put each on a line of its own.");
  }
  const publicKey = decodeKeyBlob(encoded);
  return { ...options, publicKey, name: cleanName(rest || wrappedName(lines)) };
}

/** Joins a key that was wrapped. Its length is fixed, which tells where it ends. */
function readEncodedKey(text: string, lines: Lines): { encoded: string; rest: string } {
  let [encoded, rest] = firstWord(text);
  while (encoded.length < ENCODED_KEY_LENGTH) {
    const [piece, after] = firstWord(rest || (lines.peek() ?? ""));
    const fits = /^[A-Za-z\d+/]+$/.test(piece) && encoded.length + piece.length <= ENCODED_KEY_LENGTH;
    // A plain word beside a cut key is its name, and must not fill it up.
    const isName = rest !== "" && /^[A-Za-z][a-z]+$/.test(piece);
    if (!fits || isName) break;
    if (!rest) lines.take();
    encoded += piece;
    rest = after;
  }
  return { encoded, rest };
}

/** Straight after a key with no name, a short line of plain words is its name. */
function wrappedName(lines: Lines): string {
  const next = lines.peek() ?? "";
  const isOther = [KEY_START, PRIVATE_KEY, COMMENT_OR_OPTION].some((pattern) => pattern.test(next));
  return isOther || next.length > MAX_NAME_LENGTH ? "" : (lines.take() ?? "");
}

function firstWord(text: string): [word: string, rest: string] {
  const end = text.search(/\s|$/);
  return [text.slice(0, end), text.slice(end).trimStart()];
}

function notAKey(text: string): CouchkeyError {
  if (PRIVATE_KEY.test(text)) {
    return new CouchkeyError(
      "private-key",
      "This is a private key. Keep it secret, and use its public key instead.",
    );
  }
  const what = text.startsWith("SHA256:") ? "a fingerprint, not a key" : "not a public key";
  return new CouchkeyError("not-a-key", `This is ${what}. A key line starts with “${KEY_TYPE} AAAA”.`);
}

function problemOf(error: unknown, line?: number): KeyProblem {
  if (!(error instanceof CouchkeyError)) throw error;
  return { line, code: error.code, message: line ? `Line ${line}: ${error.message}` : error.message };
}

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatKeyFile, parseKeyFile } from "./key-file.ts";
import { fingerprint, formatKeyLine } from "./key-line.ts";
import { keyFromSeed } from "./signer.ts";
import { cleanName } from "./text.ts";

const [first, second] = [1, 2].map((byte) => keyFromSeed(new Uint8Array(32).fill(byte)).publicKey);
const encoded = formatKeyLine(first, "").split(" ")[1];
const line = `ssh-ed25519 ${encoded} Café’s phone`;
const other = formatKeyLine(second, "tablet");
const file = `${line}\n${other}\n`;
const legacy = (text) => Buffer.from(text.replace("’", "\x92"), "latin1");

test("the fingerprint is the one that ssh-keygen -l prints", () => {
  expect(fingerprint(first)).toBe("SHA256:fe85JkIjo8VPe+XqXJGH5Mau1EMFdK1OdKvJUFicyA8");
});

describe("keys as people send them", () => {
  test.each([
    ["CRLF", file.replaceAll("\n", "\r\n")],
    ["CR", file.replaceAll("\n", "\r")],
    ["a byte-order mark", Buffer.from(`\ufeff${file}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${file}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${file}`, "utf16le").swap16()],
    ["UTF-16 with no mark", Buffer.from(file, "utf16le")],
    ["Windows-1252", legacy(file)],
    ["UTF-8 with a Windows-1252 comment", Buffer.concat([legacy("# é\n"), Buffer.from(file)])],
    ["blank and comment lines", `\n# keys\n${line}\n \t\n  # ssh-rsa AAAA\n${other}`],
    ["tabs", file.replaceAll(" ", "\t")],
    ["non-breaking spaces", file.replaceAll(" ", "\u00a0")],
    ["invisible marks", file.replace("AAAAC3", "\u200eAAAA\u200bC3")],
    ["a wrap inside the key", file.replace(encoded, encoded.replace(/.{30}/g, "$&\r\n  "))],
    ["a wrap at each space", `ssh-ed25519\n${encoded}\nCafé’s phone\n${other}`],
    ["a wrap that became a space", file.replace(encoded, encoded.replace(/.{40}/, "$& "))],
    ["no key type", file.replaceAll("ssh-ed25519 ", "")],
    ["a capital from a phone's keyboard", file.replace("ssh", "Ssh")],
  ])("%s", (_, input) => {
    const { keys, problems } = parseKeyFile(input);
    expect(problems).toEqual([]);
    expect(keys).toMatchObject([
      { publicKey: first, name: "Café’s phone" },
      { publicKey: second, name: "tablet" },
    ]);
  });

  test("bare base64, but not of 32 raw bytes, which could as well be a secret seed", () => {
    expect(parseKeyFile(encoded).keys).toEqual([{ line: 1, publicKey: first, name: "" }]);
    expect(parseKeyFile(Buffer.from(first).toString("base64")).problems).toMatchObject([
      { code: "not-a-key" },
    ]);
  });

  test("a guessed code page is owned up to", () => {
    expect(parseKeyFile(legacy(file)).notes).toEqual([expect.stringContaining("Windows-1252")]);
    expect(parseKeyFile(Buffer.from(file)).notes).toEqual([]);
  });

  test.each([
    [
      'role="viewer",expiry-time="20310203040506Z" ',
      { role: "viewer", expiresAt: Date.UTC(2031, 1, 3, 4, 5, 6) },
    ],
    ['expiry-time="20310203" ', { expiresAt: new Date(2031, 1, 3).getTime() }],
    ['expiry-time="203102030405" ', { expiresAt: new Date(2031, 1, 3, 4, 5).getTime() }],
    ["Role=“Guest”\n", { role: "guest" }],
  ])("the options %j", (options, expected) => {
    expect(parseKeyFile(options + line).keys).toMatchObject([expected]);
  });
});

test.each([
  ["ssh-rsa AAAAB3NzaC1yc2EAAAADAQABAAABAQ old", /RSA key/],
  ["AAAAB3NzaC1yc2EAAAADAQABAAABAQ", /RSA key/],
  ["sk-ssh-ed25519@openssh.com AAAAGnNr", /type sk-ssh-ed25519/],
  [
    "-----BEGIN OPENSSH PRIVATE KEY-----\nb3BlbnNzaC1rZXktdjEAAAAA\n-----END OPENSSH PRIVATE KEY-----",
    /private key/,
  ],
  ["PuTTY-User-Key-File-3: ssh-ed25519", /private key/],
  [formatKeyLine(new Uint8Array(32).fill(1, 0, 1), "identity"), /weak key/],
  [formatKeyLine(new Uint8Array(32).fill(2, 0, 1), "off the curve"), /mistyped/],
  [`ssh-ed25519 ${encoded.slice(0, -3)}`, /cut off: it has 65/],
  [`ssh-ed25519 ${encoded.slice(0, -5)} phone`, /cut off/],
  [`ssh-ed25519 ${encoded}A`, /too long/],
  [`ssh-ed25519 ${encoded.slice(0, -1)}!`, /not base64/],
  [`ssh-ed25519 ${encoded.replace("C3", "C4")}`, /starts with/],
  [`from="192.0.2.1" ${line}`, /“from” is not an option that Couchkey can enforce/],
  [`role="guest",command="a, b" ${line}`, /“command”/],
  [`restrict ${line}`, /“restrict”/],
  [`role="admin" ${line}`, /role “admin”/],
  [`role="guest",role="owner" ${line}`, /twice/],
  [`expiry-time="20310230" ${line}`, /not a date/],
  [`expiry-time="" ${line}`, /not a date/],
  [`${line} ${other}`, /two keys/],
  [fingerprint(first), /fingerprint/],
  ["hello", /not a public key/],
])("%s is refused by line number, and so is the rest of the file", (bad, cause) => {
  const { keys, problems } = parseKeyFile(`${other}\n\n${bad}\n`);
  expect(keys).toEqual([]);
  expect(problems).toMatchObject([{ line: 3, message: expect.stringMatching(cause) }]);
});

test.each(["restrict", "no-pty,restrict", "cert-authority"])(
  "the option %s on a line of its own is no name",
  (option) => {
    expect(parseKeyFile(`ssh-ed25519 ${encoded}\n${option}\n${other}`).problems).toMatchObject([{ line: 2 }]);
  },
);

test("1,000 keys and 1 MB are the limits", () => {
  expect(parseKeyFile(`${line}\n`.repeat(1000)).keys).toHaveLength(1000);
  expect(parseKeyFile(`${line}\n`.repeat(1001)).problems).toMatchObject([{ code: "too-many-keys" }]);
  expect(parseKeyFile("#".repeat(2 ** 20)).problems).toEqual([]);
  expect(parseKeyFile("#".repeat(2 ** 20 + 1)).problems).toMatchObject([{ code: "too-large" }]);
});

test("any name stays on its line, and an export reads back the same", () => {
  const pieces = fc.constantFrom(
    "\n",
    "\r",
    "\u2028",
    "\u202e",
    "\u00ad",
    "\0",
    '"',
    "#",
    "😀",
    " ",
    other,
    "PRIVATE KEY-",
  );
  const names = fc.array(fc.oneof(pieces, fc.string({ unit: "binary" }))).map((parts) => parts.join(""));
  const property = fc.property(names, fc.nat(), (name, seconds) => {
    const key = { publicKey: first, name: cleanName(name), role: "guest", expiresAt: seconds * 1000 };
    const text = formatKeyFile([
      { ...key, name },
      { publicKey: second, name: "" },
    ]);
    expect(text.split(/[\n\r\u2028\u2029]/)).toHaveLength(3);
    expect(parseKeyFile(Buffer.from(text)).keys).toEqual([
      { line: 1, ...key },
      { line: 2, publicKey: second, name: "" },
    ]);
  });
  fc.assert(property, { seed: 4253, numRuns: 500 });
});

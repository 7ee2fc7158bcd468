import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ensureProgram } from "../support/system-packages.ts";
import { newShell } from "./setting.ts";
import { CLI_MAIN } from "./shell.ts";

const modeOf = (path: string) => statSync(path).mode & 0o777;

test("the key is made on first use, for its owner alone, and ssh-keygen reads its line", async () => {
  const shell = newShell();
  const line = await shell.ok("key");
  expect(readdirSync(shell.home)).toEqual(["identity.json"]);
  expect([modeOf(shell.home), modeOf(join(shell.home, "identity.json"))]).toEqual([0o700, 0o600]);

  writeFileSync(join(shell.folder, "key.pub"), line);
  const { stdout } = await shell.spawn(ensureProgram("ssh-keygen", "openssh-client"), ["-lf", "key.pub"])
    .ended;
  expect(`${stdout.split(" ")[1]}\n`).toBe(await shell.ok("key", "--fingerprint"));
});

test("without COUCHKEY_HOME it goes in the platform's configuration folder", async () => {
  const shell = newShell();
  const env = { COUCHKEY_HOME: "", XDG_CONFIG_HOME: "", HOME: shell.folder };
  await shell.spawn(process.execPath, [CLI_MAIN, "key"], env).ended;
  const folder = process.platform === "darwin" ? "Library/Preferences" : ".config";
  expect(readdirSync(join(shell.folder, folder, "couchkey"))).toEqual(["identity.json"]);
});

test("first runs that race end up with one key", async () => {
  const shell = newShell();
  const lines = await Promise.all(Array.from({ length: 6 }, () => shell.ok("key")));
  expect(new Set([...lines, await shell.ok("key")]).size).toBe(1);
  expect(readdirSync(shell.home)).toEqual(["identity.json"]);
});

test.each([
  ["cut off", (text: string) => text.slice(0, -12)],
  ["empty", () => ""],
  ["with another seed", (text: string) => text.replace(/"seed": ".*"/, `"seed": "${"A".repeat(43)}"`)],
])("a key file that is %s is reported and kept, until a reset", async (_, damage) => {
  const shell = newShell();
  const line = await shell.ok("key");
  const file = join(shell.home, "identity.json");
  const damaged = damage(readFileSync(file, "utf8"));
  writeFileSync(file, damaged);

  const stderr = `couchkey: The key of this device is damaged. It has been left as it is. Its folder is ${shell.home}\n`;
  expect(await shell.run("key")).toMatchObject({ code: 1, stdout: "", stderr });
  expect(await shell.run("reset")).toMatchObject({ code: 2 });
  expect(readFileSync(file, "utf8")).toBe(damaged);

  await shell.ok("reset", "--yes");
  expect(await shell.ok("key")).not.toBe(line);
});

test("a key file that others can read is not used", async () => {
  const shell = newShell();
  await shell.ok("key");
  chmodSync(join(shell.home, "identity.json"), 0o644);
  expect(await shell.run("key")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("give it mode 600"),
  });
});

test("a home that cannot be a folder gets one line", async () => {
  const shell = newShell();
  writeFileSync(shell.home, "");
  expect(await shell.run("key")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^.*not a directory.*\n$/),
  });
});

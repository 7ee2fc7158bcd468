import { mkdir, mkdtemp, readdir, readFile, rm, utimes } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { loadIdentity } from "../../storage/identity.ts";
import { fileStore } from "./file-store.ts";

let folder: string;
beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), "couchkey-store-"));
});
afterEach(() => rm(folder, { recursive: true }));

test("a key falls back to one that a file can hold, and the attempt leaves nothing behind", async () => {
  const signer = await loadIdentity(fileStore(folder));
  expect(signer.kind).toBe("tweetnacl");
  expect((await loadIdentity(fileStore(folder))).publicKey).toEqual(signer.publicKey);
  expect(await readdir(folder)).toEqual(["identity.json"]);
});

test("no update is lost when many run at once", async () => {
  const count = (): Promise<void> => fileStore(folder).update("count", (n = 0) => (n as number) + 1);
  await Promise.all(Array.from({ length: 20 }, count));
  expect(await fileStore(folder).get("count")).toBe(20);
});

test("a change that throws writes nothing, and frees the lock", async () => {
  const store = fileStore(folder);
  await store.update("note", () => "kept");
  const refuse = (): never => {
    throw new Error("no");
  };
  await expect(store.update("note", refuse)).rejects.toThrow("no");
  expect(await readdir(folder)).toEqual(["note.json"]);
  expect(await readFile(join(folder, "note.json"), "utf8")).toBe('"kept"\n');
});

test("the lock of a process that was killed is taken over", async () => {
  const lock = join(folder, "note.json.lock");
  await mkdir(lock);
  await utimes(lock, 0, 0);
  await fileStore(folder).update("note", () => "written");
  expect(await readdir(folder)).toEqual(["note.json"]);
});

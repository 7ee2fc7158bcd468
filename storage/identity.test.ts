import "fake-indexeddb/auto";
import { afterEach, expect, test, vi } from "vitest";
import { verify } from "../crypto/verify.ts";
import { MemoryStore } from "../tests/simulation/memory-store.ts";
import { loadIdentity } from "./identity.ts";
import { indexedDbStore } from "./indexed-db.ts";

afterEach(() => vi.unstubAllGlobals());

test("two tabs that launch at once get one non-extractable key, which a later launch finds", async () => {
  const [first, second] = await Promise.all([loadIdentity(indexedDbStore()), loadIdentity(indexedDbStore())]);
  const later = await loadIdentity(indexedDbStore());
  const message = Uint8Array.of(1);
  expect(second.publicKey).toEqual(first.publicKey);
  expect(await verify(first.publicKey, message, await later.sign(message))).toBe(true);
  expect((await indexedDbStore().get("identity")).value.privateKey.extractable).toBe(false);
});

test("without WebCrypto the key is tweetnacl's, and stays so when WebCrypto appears", async () => {
  const store = new MemoryStore();
  vi.stubGlobal("crypto", { getRandomValues: crypto.getRandomValues.bind(crypto) });
  const made = await loadIdentity(store);
  vi.unstubAllGlobals();
  expect(await loadIdentity(store)).toMatchObject({ kind: "tweetnacl", publicKey: made.publicKey });
});

test.each([
  ["throws on", () => structuredClone(() => {})],
  ["reads back null for", () => null],
])("storage that %s a CryptoKey gets a tweetnacl key", async (_, mangle) => {
  const store = new MemoryStore();
  const update = store.update.bind(store);
  store.update = (name, change) =>
    update(name, (current) => {
      const value = change(current);
      return value.privateKey ? mangle() : value;
    });
  expect((await loadIdentity(store)).kind).toBe("tweetnacl");
});

const ANY_32_BYTES = `${"B".repeat(42)}A`;

test.each([
  [null, "record-unreadable"],
  [
    { version: 1, value: { kind: "webcrypto", publicKey: ANY_32_BYTES, privateKey: null } },
    "record-unreadable",
  ],
  [
    { version: 1, value: { kind: "tweetnacl", publicKey: ANY_32_BYTES, seed: ANY_32_BYTES } },
    "record-unreadable",
  ],
  [{ version: 2, value: {} }, "record-too-new"],
])("the record %j is reported and kept", async (record, code) => {
  const store = new MemoryStore();
  store.records.set("identity", record);
  await expect(loadIdentity(store)).rejects.toMatchObject({ code });
  expect(store.records.get("identity")).toEqual(record);
});

test("a key that cannot be saved is not used", async () => {
  const store = new MemoryStore();
  store.refusesWrites = true;
  await expect(loadIdentity(store)).rejects.toThrow(/storage refused the write \(The quota/);
});

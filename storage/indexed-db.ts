import { createStore, get, type UseStore, update } from "idb-keyval";
import type { Store } from "./store.ts";

/** Not `chrome.storage`: content scripts, and so a compromised page, can read and write that. */
export function indexedDbStore(): Store {
  let opened: UseStore | undefined;
  const database = (): UseStore => (opened ??= createStore("couchkey", "records"));
  return {
    get: async (name) => get(name, database()),
    update: async (name, change) => update(name, change, database()),
  };
}

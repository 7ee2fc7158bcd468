import type { Store } from "../../storage/store.ts";

/** Values are cloned on the way in and out, as IndexedDB does. */
export function memoryStore(): Store {
  const records = new Map<string, unknown>();
  return {
    get: async (name) => structuredClone(records.get(name)),
    update: async (name, change) => {
      records.set(name, structuredClone(change(structuredClone(records.get(name)))));
    },
  };
}

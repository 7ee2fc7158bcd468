import type { Store } from "../../storage/store.ts";

/** Copies values in and out, as IndexedDB does. */
export class MemoryStore implements Store {
  records: Map<string, unknown>;
  refusesWrites = false;

  constructor(records: Record<string, unknown> = {}) {
    this.records = new Map(Object.entries(records));
  }

  async get(name: string) {
    return structuredClone(this.records.get(name));
  }

  async update(name: string, change: (current: unknown) => unknown) {
    const value = change(structuredClone(this.records.get(name)));
    if (this.refusesWrites) throw new DOMException("The quota has been exceeded.", "QuotaExceededError");
    this.records.set(name, structuredClone(value));
  }
}

/** Where one end keeps its records: IndexedDB in browsers, files for the command line. */
export interface Store {
  get(name: string): Promise<unknown>;
  /** Reads, changes and writes as one step, against other tabs too. If `change` throws, nothing is written. */
  update(name: string, change: (current: unknown) => unknown): Promise<void>;
}

import { fingerprint } from "../crypto/key-line.ts";

type Write = (fields: Record<string, unknown>, message: string) => void;

/** A pino logger fits. It is never given a payload, a whole key or a stream's token. */
export interface RelayLog {
  debug: Write;
  info: Write;
  warn: Write;
}

export const SILENT_LOG: RelayLog = { debug() {}, info() {}, warn() {} };

/** The start of the fingerprint: enough for an operator to recognise a key that they already know. */
export function keyTag(key: Uint8Array): string | undefined {
  return key.length > 0 ? fingerprint(key).slice(0, "SHA256:".length + 8) : undefined;
}

const LINES_PER_SECOND = 20;

/** Keeps strangers from filling the disk with lines about themselves. The metrics still count everything. */
export class LogBudget {
  readonly #log: RelayLog;
  #lines = 0;

  constructor(log: RelayLog) {
    this.#log = log;
  }

  take(): boolean {
    return ++this.#lines <= LINES_PER_SECOND;
  }

  /** To be called once a second. */
  refill(): void {
    const count = this.#lines - LINES_PER_SECOND;
    if (count > 0) this.#log.info({ count }, "more refusals were not logged");
    this.#lines = 0;
  }
}

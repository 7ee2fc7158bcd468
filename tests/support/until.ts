import { setTimeout as sleep } from "node:timers/promises";

type Truthy<Value> = Exclude<Value, false | null | undefined | 0 | "">;

/** Resolves with the first truthy answer of `look`. */
export async function until<Value>(
  look: () => Value | Promise<Value>,
  what: string | (() => string),
  patienceMs = 30_000,
): Promise<Truthy<Value>> {
  const deadline = performance.now() + patienceMs;
  for (;;) {
    const value = await look();
    if (value) return value as Truthy<Value>;
    if (performance.now() > deadline)
      throw new Error(`Gave up waiting for ${typeof what === "string" ? what : what()}.`);
    await sleep(25);
  }
}

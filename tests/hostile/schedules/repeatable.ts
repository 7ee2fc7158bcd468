/** Makes a schedule run the same way each time, so that a failure can be shrunk and replayed. */
import { createHash } from "node:crypto";
import nacl from "tweetnacl";

const MAX_REMEMBERED = 50_000;
const draws = new Map<number, number>();
let jitter = 0;

crypto.getRandomValues = (bytes) => {
  const draw = (draws.get(bytes.length) ?? 0) + 1;
  draws.set(bytes.length, draw);
  bytes.set(
    createHash("shake256", { outputLength: bytes.length }).update(`${bytes.length} ${draw}`).digest(),
  );
  return bytes;
};

// Steps of the golden ratio spread evenly over 0 to 1.
Math.random = () => (++jitter * 0.618_033_988_75) % 1;

/** Within a schedule no value comes twice. Across schedules they all do. */
export function rewindRandomness() {
  draws.clear();
  jitter = 0;
}

function remembering(compute: (...inputs: Uint8Array[]) => Uint8Array) {
  const results = new Map<string, Uint8Array>();
  return (...inputs: Uint8Array[]) => {
    const key = Buffer.concat(inputs).toString("latin1");
    if (results.size > MAX_REMEMBERED) results.clear();
    if (!results.has(key)) results.set(key, compute(...inputs));
    return results.get(key).slice();
  };
}

// X25519 would be most of a schedule's cost. It is a pure function, so tweetnacl works out each result once.
const { scalarMult } = nacl;
nacl.scalarMult = Object.assign(remembering(scalarMult), scalarMult, { base: remembering(scalarMult.base) });

/** Inputs for parsers, and the rule that all are held to: a value or a named error, never a crash or a hang. */
import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { CouchkeyError } from "../../crypto/errors.ts";

const { FUZZ_RUNS = "3000", FUZZ_SEED = "1" } = process.env;
export const MEGABYTE = 1024 * 1024;
/** Linear work on a megabyte takes milliseconds and quadratic work many minutes, so this is no test of speed. */
const HANG_MS = 20_000;

/** A test's own timeout cannot interrupt a loop or a regular expression. This can. */
export function withoutHanging(task: () => unknown, ms = HANG_MS) {
  return runInNewContext("task()", { task }, { timeout: ms });
}

/** `judge` names what became of an input, and a CouchkeyError counts as its code. Anything else thrown fails. */
export function verdictOf(judge: () => string): string {
  try {
    return judge();
  } catch (error) {
    if (!(error instanceof CouchkeyError)) throw error;
    assert.match(error.message, /^.{10,300}\.$/, "an error's message is one short line");
    return error.code;
  }
}

/** Returns every verdict that came up, so that a test can tell that its inputs reached each of them. */
export function fuzz<Input>(inputs: fc.Arbitrary<Input>, judge: (input: Input) => string): string[] {
  const verdicts = new Set<string>();
  const numRuns = Number(FUZZ_RUNS);
  const property = fc.property(inputs, (input) => void verdicts.add(verdictOf(() => judge(input))));
  withoutHanging(() => fc.assert(property, { numRuns, seed: Number(FUZZ_SEED) }), HANG_MS + 10 * numRuns);
  return [...verdicts].sort();
}

/** One of `samples`, with up to three stretches cut out, replaced or put in. */
function edited<Item>(samples: Item[][], pieces: fc.Arbitrary<Item[]>): fc.Arbitrary<Item[]> {
  const edit = fc.tuple(fc.nat(4000), fc.constantFrom(0, 1, 1, 2, 16, 4000), pieces);
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 3 }))
    .map(([sample, edits]) =>
      edits.reduce(
        (items, [at, cut, piece]) => items.toSpliced(at % (items.length + 1), cut, ...piece),
        sample,
      ),
    );
}

export function bytesLike(...samples: Uint8Array[]) {
  const nearlyValid = edited(
    samples.map((sample) => [...sample]),
    fc.array(fc.oneof(fc.nat(9), fc.nat(255)), { maxLength: 2 }),
  );
  return fc.oneof(
    { weight: 1, arbitrary: fc.uint8Array({ maxLength: 400, size: "max" }) },
    { weight: 4, arbitrary: nearlyValid.map((bytes) => Uint8Array.from(bytes)) },
  );
}

const AWKWARD = [...'\0\t\r\n "#%&,./:=?@[\\]2A\u00a0\u202e\ufeff😀', "\ud800", "%00", "__proto__", ""];

export function textLike(...samples: string[]) {
  const nearlyValid = edited(
    samples.map((sample) => [...sample]),
    fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ maxLength: 2 })).map((piece) => [piece]),
  );
  return fc.oneof(
    { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 200 }) },
    { weight: 4, arbitrary: nearlyValid.map((pieces) => pieces.join("")) },
  );
}

function countValues(value: unknown): number {
  return Object.values(typeof value === "object" ? (value ?? {}) : {}).reduce(
    (sum, inner) => sum + countValues(inner),
    1,
  );
}

/** JSON that is broken as text, or well-formed with any value in the place of one of its own. */
export function jsonLike(...samples: unknown[]) {
  const swapped = fc
    .tuple(fc.constantFrom(...samples), fc.nat(200), fc.jsonValue({ maxDepth: 2 }))
    .map(([sample, at, other]) => {
      let left = at % countValues(sample);
      return JSON.stringify(sample, (_, value) => (left-- === 0 ? other : value));
    });
  return fc.oneof(swapped, textLike(...samples.map((sample) => JSON.stringify(sample))));
}

import { type Row, ratioOf, spreadOf } from "./row.ts";

/** Text for the table, and the test of a median. */
export type Target = [text: string, holds: (value: number) => boolean];
export const atMost = (limit: number, text = `at most ${limit}x`): Target => [
  text,
  (value) => value <= limit,
];
export const NO_TARGET: Target = ["none", () => true];
export const under = (limit: number): Target => [`under ${limit}x`, (value) => value < limit];

/** Each round measures every subject once, starting with another each time. Gives each subject's samples. */
export async function interleave<Subject>(
  subjects: Subject[],
  rounds: number,
  measure: (subject: Subject) => Promise<number>,
): Promise<number[][]> {
  const samples = subjects.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < subjects.length; turn++) {
      const index = (round + turn) % subjects.length;
      samples[index]?.push(await measure(subjects[index] as Subject));
    }
  }
  return samples;
}

export function ratioRow(
  what: string,
  beside: string,
  [target, holds]: Target,
  ours: number[],
  theirs: number[],
  unit: string,
): Row {
  const value = ratioOf(ours, theirs);
  const median = (samples: number[]): string => `${Number(spreadOf(samples).median.toPrecision(3))} ${unit}`;
  const detail = `${median(ours)} against ${median(theirs)}, ${ours.length} rounds`;
  return { what, beside, value, unit: "x", target, holds: holds(value.median), detail };
}

/** A sample for each subject and round: the median of `turns` interleaved measures. One round warms up first. */
export async function interleavedMedians<Subject>(
  subjects: Subject[],
  rounds: number,
  turns: number,
  measure: (subject: Subject) => Promise<number>,
): Promise<number[][]> {
  const medians = subjects.map((): number[] => []);
  await interleave(subjects, turns, measure);
  for (let round = 0; round < rounds; round++) {
    const samples = await interleave(subjects, turns, measure);
    for (const [index, ofSubject] of samples.entries()) medians[index].push(spreadOf(ofSubject).median);
  }
  return medians;
}

/** For two series of milliseconds, whose ratio should be at most `limit`. */
export function timeRatioRow(
  what: string,
  beside: string,
  limit: number,
  ours: number[],
  theirs: number[],
): Row {
  return ratioRow(what, beside, atMost(limit), ours, theirs, "ms");
}

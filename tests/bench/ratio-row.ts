import { type Row, ratioOf, spreadOf } from "./row.ts";

/** A row for two series of times, one sample a round, whose ratio should be at most `limit`. */
export function timeRatioRow(
  what: string,
  beside: string,
  limit: number,
  oursMs: number[],
  theirsMs: number[],
): Row {
  const value = ratioOf(oursMs, theirsMs);
  const [ours, theirs] = [oursMs, theirsMs].map((samples) => `${spreadOf(samples).median.toPrecision(3)} ms`);
  const detail = `${ours} against ${theirs}, ${oursMs.length} rounds`;
  return {
    what,
    beside,
    value,
    unit: "x",
    target: `at most ${limit}x`,
    holds: value.median <= limit,
    detail,
  };
}

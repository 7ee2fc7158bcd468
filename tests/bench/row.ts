/** One line of the benchmark's table. */
export interface Row {
  what: string;
  beside: string;
  /** Over the rounds of one run. A ratio has the unit "x". */
  value: Spread;
  unit: string;
  target: string;
  /** Judged on the median. */
  holds: boolean;
  /** The absolute figures behind a ratio, and the size of the run. */
  detail: string;
}

export interface Spread {
  median: number;
  min: number;
  max: number;
}

export function spreadOf(samples: number[]): Spread {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (index: number): number => sorted[index] ?? Number.NaN;
  const middle = (sorted.length - 1) / 2;
  return {
    median: (at(Math.floor(middle)) + at(Math.ceil(middle))) / 2,
    min: at(0),
    max: at(sorted.length - 1),
  };
}

/** Each round is divided by its own neighbour, so that a slow minute on the machine cancels out. */
export function ratioOf(ours: number[], theirs: number[]): Spread {
  return spreadOf(ours.map((sample, round) => sample / (theirs[round] ?? Number.NaN)));
}

export function formatRow(
  { what, beside, value, unit, target, holds, detail }: Row,
  isJudged: boolean,
): string {
  const verdict = !isJudged || target === "none" ? "" : holds ? "holds" : "MISSED";
  const figure = `${value.median.toFixed(2)} ${unit} (${value.min.toFixed(2)} to ${value.max.toFixed(2)})`;
  return `${verdict.padEnd(6)}  ${what}${beside && `, beside ${beside}`}: ${figure}; target ${target}\n        ${detail}`;
}

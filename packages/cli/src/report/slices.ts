/** Finds the kinds of rows that are covered less often than they should be. */

import { amount } from "../summary.js";

export interface Slice {
  readonly group: string;
  readonly rows: number;
  readonly coverage: number;
  /** The chance of covering this few rows or fewer, if each were covered as often as the aim. */
  readonly chance: number;
}

/** A name, and a value for each held-out row. */
export type Column = readonly [name: string, values: readonly unknown[]];

const FEWEST_ROWS = 10;
const FALSE_ALARM = 0.05;

/** The binomial distribution function, summed in logarithms so that many rows do not underflow. */
export function chanceOfAtMost(hits: number, rows: number, aim: number): number {
  if (hits >= rows) return 1;
  if (aim >= 1) return 0;
  let [total, logTerm] = [0, rows * Math.log1p(-aim)];
  for (let k = 0; k <= hits; k++) {
    total += Math.exp(logTerm);
    logTerm += Math.log(((rows - k) / (k + 1)) * (aim / (1 - aim)));
  }
  return Math.min(1, total);
}

/** Whether chance cannot explain a shortfall, when it is the worst of `tried` (Bonferroni's rule). */
export function isShort({ chance }: Pick<Slice, "chance">, tried: number): boolean {
  return chance * tried < FALSE_ALARM;
}

export function slicesOf(groups: readonly string[], covered: readonly boolean[], aim: number): Slice[] {
  const counts = new Map<string, { rows: number; hits: number }>();
  for (const [row, group] of groups.entries()) {
    const { rows, hits } = counts.get(group) ?? { rows: 0, hits: 0 };
    counts.set(group, { rows: rows + 1, hits: hits + Number(covered[row]) });
  }
  return [...counts].map(([group, { rows, hits }]) => ({
    group,
    rows,
    coverage: hits / rows,
    chance: chanceOfAtMost(hits, rows, aim),
  }));
}

/** Numbers and dates fall into quarters, unless they have few values. Anything else is a group of its own. */
function groupsOf([name, values]: Column): string[] {
  const isDate = values.some((value) => value instanceof Date);
  const write = (value: number): string => (isDate ? new Date(value).toISOString().slice(0, 10) : amount(value));
  const plain = values.map((value) => (value instanceof Date ? value.getTime() : value));
  const sorted = Float64Array.from(plain.filter((value) => typeof value === "number")).sort();
  const cuts = [...new Set([1, 2, 3].map((quarter) => sorted[Math.floor((quarter * sorted.length) / 4)]))];
  const isFew = new Set(sorted).size <= 6;
  const ranges = [...cuts, undefined].map((cut, i) => {
    if (cut === undefined) return `over ${write(cuts[i - 1] ?? 0)}`;
    return i === 0 ? `up to ${write(cut)}` : `${write(cuts[i - 1])} to ${write(cut)}`;
  });
  return plain.map((value) => {
    if (typeof value !== "number") return `${name}: ${value ?? "(gap)"}`;
    return `${name}: ${isFew ? write(value) : ranges[cuts.filter((cut) => value > cut).length]}`;
  });
}

/** The slices of all columns that have enough rows to judge, from the least to the most likely by chance. */
export function scan(columns: readonly Column[], covered: readonly boolean[], aim: number): Slice[] {
  return columns
    .flatMap((column) => slicesOf(groupsOf(column), covered, aim))
    .filter(({ rows }) => rows >= FEWEST_ROWS && rows < covered.length)
    .sort(byChance);
}

export function byChance(a: Slice, b: Slice): number {
  return a.chance - b.chance || a.coverage - b.coverage;
}

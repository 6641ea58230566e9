/** Brute-force twins of the credal trees: entropies from the definition of each set, and trees by plain recursion. */

import { times } from "../support/random.js";
import { codes, countRows, normalized, sum } from "./enumeration.js";

const SLACK = 1e-12;

const entropyOf = (masses: number[]) => -sum(normalized(masses).map((p) => (p > 0 ? p * Math.log(p) : 0)));

/** Units of mass, each with the classes that it may sit on. */
export const dirichlet = (strength: number) => (counts: number[]) => [
  ...counts.map((mass, label) => ({ mass, classes: [label] })),
  { mass: strength, classes: codes(counts.length) },
];

/** One unit lies between each two neighbors among the sorted labels, and one beyond each end. */
export function ordinal(counts: number[]) {
  const sorted = [0, ...counts.flatMap((count, label) => times(count, () => label)), counts.length - 1];
  return sorted.slice(1).map((high, i) => ({ mass: 1, classes: times(high - sorted[i] + 1, (k) => sorted[i] + k) }));
}

/** The least over every way to put each unit whole on one class. */
function leastEntropy([unit, ...others], masses: number[]): number {
  if (!unit) return entropyOf(masses);
  return Math.min(...unit.classes.map((label) => leastEntropy(others, masses.with(label, masses[label] + unit.mass))));
}

/** Levels the set of classes that must hold the most mass for its size, removes it, and repeats (Meyerowitz et al.). */
function evenestMasses(units, open: number[]): number[] {
  if (open.length === 0) return [];
  const subsets = times(2 ** open.length - 1, (bits) => open.filter((_, k) => ((bits + 1) >> k) & 1));
  const isHeld = (subset, { classes }) => classes.every((label) => subset.includes(label) || !open.includes(label));
  const levels = subsets.map(
    (own) => sum(units.filter((unit) => isHeld(own, unit)).map(({ mass }) => mass)) / own.length,
  );
  const level = Math.max(...levels);
  const fullest = subsets[levels.indexOf(level)];
  const rest = units.filter((unit) => !isHeld(fullest, unit));
  const stillOpen = open.filter((label) => !fullest.includes(label));
  return [...fullest.map(() => level), ...evenestMasses(rest, stillOpen)];
}

export function entropyRange(model, counts: number[]) {
  const [units, none] = [model(counts), counts.map(() => 0)];
  return [leastEntropy(units, none), entropyOf(evenestMasses(units, codes(counts.length)))];
}

/** Each rule takes the node's range and each column's `{ column, range, sizes }`, and gives the columns to split on. */
const best = (score) => (unsplit, splits) => {
  const gaining = splits.filter(({ range }) => unsplit[1] - range[1] > SLACK);
  const scores = gaining.map(({ range, sizes }) => score(unsplit[1] - range[1], sizes));
  return gaining.filter((_, i) => scores[i] > Math.max(...scores) - SLACK).slice(0, 1);
};
export const byGain = best((gain) => gain);
export const byGainRatio = best((gain, sizes) => gain / entropyOf(sizes));

export function byDominance(unsplit, splits) {
  const isBeaten = ([low, high]) => splits.some(({ range }) => range[1] <= low + SLACK && range[0] < high - SLACK);
  return isBeaten(unsplit) ? splits.filter(({ range }) => !isBeaten(range)) : [];
}

/** Grows every tree with no sharing of nodes. Returns the function from a row to each class's weight. */
export function grow(all, levels: number[], classes: number, model, rule) {
  const countsOf = (rows) => times(classes, (label) => countRows(rows, label));
  function node(rows, unused: number[], parent) {
    const counts = countsOf(rows);
    const ranks = [counts, countsOf(parent), countsOf(all)];
    const [label] = codes(classes).sort((a, b) => ranks.map((own) => own[b] - own[a]).find(Boolean) ?? 0);
    const vote = times(classes, (other) => Number(other === label));
    const candidates = unused.map((column) => {
      const parts = times(levels[column], (value) => rows.filter((row) => row[column] === value));
      const present = parts.filter(({ length }) => length > 0);
      const ranges = present.map((part) => entropyRange(model, countsOf(part)));
      const range = times(2, (end) => sum(present.map(({ length }, i) => (length / rows.length) * ranges[i][end])));
      return { column, parts, range, sizes: present.map(({ length }) => length) };
    });
    const splits = rule(entropyRange(model, counts), candidates).map(({ column, parts }) => {
      const others = unused.filter((other) => other !== column);
      const children = parts.map((part) => (part.length > 0 ? node(part, others, rows) : () => vote));
      return (row) => children[row[column]](row);
    });
    const share = rows === all ? 1 : 1 / splits.length;
    return (row) => (splits.length > 0 ? vote.map((_, c) => share * sum(splits.map((split) => split(row)[c]))) : vote);
  }
  return node(all, codes(levels.length), all);
}

/** Brute-force twins of the credal classifiers, on rows of small codes whose last entry is the class. */

import { type Random, times } from "../support/random.js";

/** Reads rows such as "0?1", where "?" is a gap. */
export function parseRows(text: string) {
  return text
    .trim()
    .split(/\s+/)
    .map((row) => [...row].map((digit) => (digit === "?" ? null : Number(digit))));
}

/** Categorical features from rows of codes; entries past `levels` are left out. */
export function features(rows, levels: number[]) {
  const data = Float64Array.from(rows.flatMap((row) => levels.map((_, j) => row[j] ?? Number.NaN)));
  return { data, rows: rows.length, columns: levels.length, categories: Uint32Array.from(levels) };
}

export const labelsOf = (rows) => rows.map((row) => row.at(-1));
export const codes = (count: number) => times(count, (code) => code);
export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
export const normalized = (values: number[]) => values.map((value) => value / sum(values));
export const rangeOf = (values: number[]) => [Math.min(...values), Math.max(...values)];

/** Rows in which each column tends to follow the class. */
export function drawCodes(random: Random, rows: number, levels: number[], classes: number) {
  return times(rows, (i) => {
    const label = i % classes;
    return [...levels.map((count) => (random.uniform() < 0.4 ? label % count : random.below(count))), label];
  });
}

/** Every way to replace each array among the cells by one of its entries. */
export function completions(rows) {
  const i = rows.findIndex((row) => row.some(Array.isArray));
  if (i < 0) return [rows];
  const j = rows[i].findIndex(Array.isArray);
  return rows[i][j].flatMap((value) => completions(rows.with(i, rows[i].with(j, value))));
}

/** How many rows of a class meet the conditions, each `[column, value]`. */
export function countRows(rows, label, ...conditions) {
  return rows.filter((row) => row.at(-1) === label && conditions.every(([j, value]) => row[j] === value)).length;
}

/** The least of a function with one valley, by ternary search. */
function valley(value: (x: number) => number, low: number, high: number) {
  for (let step = 0; step < 70; step++) {
    const [left, right] = [(2 * low + high) / 3, (low + 2 * high) / 3];
    if (value(left) < value(right)) high = right;
    else low = left;
  }
  return value((low + high) / 2);
}

/**
 * The least ratio of two naive Bayes posteriors over all completions, and over priors that give the rival and its
 * observed values a mass x, and the class the rest. Gaps that are still null are skipped.
 */
export function leastRatio(rows, query, label, rival, strength: number) {
  const ratios = completions([query, ...rows]).map(([cells, ...complete]) => {
    const posterior = (c) => {
      const known = [...cells.entries()].filter(([, value]) => value !== null);
      const counts = known.map(([j, value]) => [countRows(complete, c, [j, value]), countRows(complete, c, [j, null])]);
      const total = countRows(complete, c);
      return (mass, onValues) =>
        counts.reduce((product, [count, gaps]) => (product * (count + onValues)) / (total - gaps + mass), total + mass);
    };
    const [own, other] = [posterior(label), posterior(rival)];
    return valley((x) => own(strength - x, 0) / other(x, x), 0, strength);
  });
  return Math.min(...ratios);
}

/** Naive Bayes on complete rows, with a prior of total count 1 spread evenly. */
export function evenPosterior(rows, query, levels: number[], classes: number) {
  const joint = (c) => {
    const total = countRows(rows, c) + 1 / classes;
    const likelihood = (j) => (countRows(rows, c, [j, query[j]]) + 1 / classes / levels[j]) / total;
    return levels.reduce((product, _, j) => product * likelihood(j), total);
  };
  return normalized(times(classes, joint));
}

/** P(class, query) under the one-dependence estimator with this parent and add-one counts. */
export function spodeJoints(rows, query, parent: number, levels: number[], classes: number) {
  return times(classes, (c) => {
    const given = [parent, query[parent]];
    const [total, withParent] = [countRows(rows, c), countRows(rows, c, given)];
    const child = (j) => (j === parent ? 1 : (countRows(rows, c, given, [j, query[j]]) + 1) / (withParent + levels[j]));
    const start = (((total + 1) / (rows.length + classes)) * (withParent + 1)) / (total + levels[parent]);
    return levels.reduce((product, _, j) => product * child(j), start);
  });
}

/** Each estimator's posterior for the query, and its log likelihood of the training labels. */
export function spodes(rows, query, levels: number[], classes: number) {
  return levels.map((_, parent) => {
    const posterior = (row) => normalized(spodeJoints(rows, row, parent, levels, classes));
    return { posterior: posterior(query), logLikelihood: sum(rows.map((row) => Math.log(posterior(row)[row.at(-1)]))) };
  });
}

/** The code length of the labels under the model that ignores the columns. */
export function nullLength(rows, classes: number, prior: number) {
  const counts = times(classes, (c) => countRows(rows, c));
  return -sum(counts.map((count) => count * Math.log(count / rows.length))) - Math.log(prior);
}

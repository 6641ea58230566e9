// The data sets with several outputs, as rows { x, y } of numbers, and the papers' transforms of them.

import { gaussianDistribution } from "leeway/density";
import { mean } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

const TARGETS = {
  households: () => ["inc", "food", "house", "utili"],
  bio: () => ["F7", "F9"],
  enb: () => ["Y1", "Y2"],
  rf1: (names) => names.slice(-8),
};

export async function loadOutputs(folder, name, chosen) {
  const { rows } = await loadTable(folder, `multi-output/${name}.${["enb", "rf1"].includes(name) ? "arff" : "csv"}`);
  const all = Object.keys(rows[0]);
  const names = name === "households" ? all.slice(2).filter((column) => column !== "inc.a") : all;
  const targets = chosen ?? TARGETS[name](names);
  const inputs = names.filter((column) => !targets.includes(column));
  const numbers = (row, columns) => columns.map((column) => Number(row[column]));
  const complete = rows.filter((row) => names.every((column) => row[column] !== null));
  return complete.map((row) => ({ x: numbers(row, inputs), y: numbers(row, targets) }));
}

export function standardScores(values) {
  const center = mean(values);
  const deviation = Math.sqrt(mean(values.map((value) => (value - center) ** 2))) || 1;
  return (value) => (value - center) / deviation;
}

/** Interpolates between the normal scores of 1,000 quantiles. Tied quantiles share the middle of their scores. */
export function normalScores(values) {
  const sorted = Float64Array.from(values).sort();
  const shares = Array.from({ length: 1000 }, (_, i) => (i + 0.5) / 1000);
  const knots = shares.map((share) => sorted[Math.floor(share * sorted.length)]);
  const scores = gaussianDistribution({ mean: [0], deviation: 1 }).quantiles(shares).data;
  return (value) => {
    let [above, end] = [0, knots.length];
    while (above < end) {
      const middle = (above + end) >> 1;
      [above, end] = knots[middle] <= value ? [middle + 1, end] : [above, middle];
    }
    if (knots[above - 1] === value) return scores[(knots.indexOf(value) + above - 1) >> 1];
    if (above === 0 || above === knots.length) return scores[Math.max(0, above - 1)];
    const share = (value - knots[above - 1]) / (knots[above] - knots[above - 1]);
    return scores[above - 1] + share * (scores[above] - scores[above - 1]);
  };
}

/** Runs of the given sizes as { x, y } matrices. `transform` is fitted to each column of the first run. */
export function divide(rows, sizes, transform = () => (value) => value) {
  let start = 0;
  const parts = sizes.map((size) => {
    start += size;
    return rows.slice(start - size, start);
  });
  const [forX, forY] = ["x", "y"].map((field) =>
    rows[0][field].map((_, j) => transform(parts[0].map((row) => row[field][j]))),
  );
  return parts.map((part) => ({
    x: part.map(({ x }) => x.map((value, j) => forX[j](value))),
    y: part.map(({ y }) => y.map((value, j) => forY[j](value))),
  }));
}

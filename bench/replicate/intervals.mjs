// Splits and measures that the replications of interval methods share.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { intervalMetrics } from "leeway/metrics";
import { mean, seeded } from "../support/random.mjs";
import { loadTable } from "./data.mjs";

const FILES = {
  airfoil: "airfoil_self_noise.csv",
  concrete: "concrete_compressive_strength.csv",
  energy: "energy_efficiency.csv",
  cars: "cars.csv",
  insurance: "insurance_X.csv",
};

/** Rows `{ x, y }` of a small regression table. */
export async function loadRegression(data, name) {
  const rows = (await loadTable(data, `regression/${FILES[name]}`)).rows.map(Object.values);
  if (name !== "insurance") return rows.map((row) => ({ x: row.slice(0, -1), y: row.at(-1) }));
  const charges = readFileSync(join(data, "regression/insurance_y.csv"), "utf8").trim().split("\n");
  return rows.map((x, i) => ({ x, y: Number(charges[i]) }));
}

export const toColumns = (rows) => ({ x: rows.map(({ x }) => x), y: rows.map(({ y }) => y) });

/** Shuffled parts `{ x, y }` with the given shares, and one more with the rest. */
export function divide(rows, shares, seed) {
  const order = seeded(seed).shuffled(rows);
  const parts = shares.map((share) => order.splice(0, Math.round(share * rows.length)));
  return [...parts, order].map(toColumns);
}

export const toRecords = ({ x, y }) => x.map((row, i) => ({ ...row, y: y[i] }));

/** Adds the width as a share of the outcomes' range. */
export function measureIntervals(actual, { lower, upper }, level) {
  const metrics = intervalMetrics({ actual, lower, upper }, { level });
  return { ...metrics, relativeWidth: metrics.meanWidth / (Math.max(...actual) - Math.min(...actual)) };
}

/** Runs `trial(seed)`, which gives numbers by method and name, and averages each. */
export function averageTrials(repeats, trial) {
  const trials = Array.from({ length: repeats }, (_, seed) => trial(seed));
  const average = (method) =>
    Object.fromEntries(Object.keys(trials[0][method]).map((name) => [name, mean(trials.map((t) => t[method][name]))]));
  return Object.fromEntries(Object.keys(trials[0]).map((method) => [method, average(method)]));
}

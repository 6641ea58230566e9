/** Strictly increasing maps of the whole line, as plain data. */

import { gaussianDistribution } from "../distributions/gaussian.js";
import type { Matrix } from "../runtime/arrays.js";
import { call } from "../runtime/kernel.js";
import { regionsKernel } from "../wasm/regions.js";
import { pickOutputs, placeOutputs } from "./points.js";
import { padded } from "./shapes/shapes.js";

/** The line through two or more knots. */
export interface Monotone {
  readonly from: Float64Array;
  readonly to: Float64Array;
}

const MOST_KNOTS = 1000;

export function applyMap({ from, to }: Monotone, values: Float64Array): Float64Array {
  return call(regionsKernel, (wasm) => wasm.interpolate(from, to, values));
}

export function inverse({ from, to }: Monotone): Monotone {
  return { from: to, to: from };
}

/** The values that map to at most each limit end here, allowing for rounding. With `side` -1, those that map to at least it. */
export function invertLimits(map: Monotone, limits: Float64Array, side = 1): Float64Array {
  const size = Math.abs(map.from[0]) + Math.abs(map.from[map.from.length - 1]);
  const eased = limits.map((limit) => side * padded(side * limit, Math.abs(limit) + 1));
  return applyMap(inverse(map), eased).map((value) => side * padded(side * value, Math.abs(value) + size));
}

/** Each column through its own map. */
export function mapColumns(matrix: Matrix, map: (values: Float64Array, column: number) => Float64Array): Matrix {
  const { rows, columns } = matrix;
  const data = new Float64Array(matrix.data.length);
  for (let j = 0; j < columns; j++) placeOutputs(data, columns, [j], map(pickOutputs(matrix.data, columns, [j]), j));
  return { data, rows, columns };
}

/** Takes `origin` to 0 and `origin + unit` to 1. */
export function linearMap(origin: number, unit: number): Monotone {
  return { from: Float64Array.of(origin, origin + unit), to: Float64Array.of(0, 1) };
}

/** The values' distribution function, made continuous. Tied values get the middle of their step. */
export function empiricalCdf(values: Float64Array): Monotone {
  const sorted = values.filter(Number.isFinite).sort();
  const [from, to]: number[][] = [[], []];
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (sorted[end] === sorted[start]) end++;
    const share = (start + end) / 2 / sorted.length;
    if (end < sorted.length && share - (to.at(-1) ?? -1) < 1 / MOST_KNOTS) continue;
    from.push(sorted[start]);
    to.push(share);
  }
  if (from.length > 1) return { from: Float64Array.from(from), to: Float64Array.from(to) };
  return { ...linearMap(from[0] ?? 0, Math.abs(from[0]) || 1), to: Float64Array.of(0.5, 0.75) };
}

/** Makes the values standard normal. */
export function normalScores(values: Float64Array): Monotone {
  const { from, to } = empiricalCdf(values);
  return { from, to: gaussianDistribution({ mean: [0], deviation: 1 }).quantiles(to).data };
}

/** For learners that fit one curve for each of a fixed list of probabilities. */

import type { Matrix } from "../runtime/arrays.js";
import { invalidInput, invalidOption } from "../runtime/errors.js";
import { listOf, number } from "../runtime/options.js";
import { showList } from "../runtime/wording.js";
import { type QuantileFitOptions, readRegression, type Training } from "./learner.js";

/** A check for a list of probabilities strictly between 0 and 1; by default 0.05, 0.5 and 0.95. */
export function readProbabilities(value: unknown, name: string): readonly number[] {
  const probabilities = listOf(number({ above: 0, below: 1 }), [0.05, 0.5, 0.95])(value, name);
  if (probabilities.length === 0) throw invalidOption(`${name} is empty. Give at least one.`);
  return probabilities;
}

/** The arguments of `fit`, with the distinct probabilities it asks for (or else the `usual` ones), ascending. */
export function readQuantileRegression(
  x: unknown,
  y: unknown,
  options: QuantileFitOptions | undefined,
  usual: readonly number[],
): { training: Training<Float64Array>; ascending: Float64Array } {
  return {
    ascending: Float64Array.from(new Set(readProbabilities(options?.probabilities ?? usual, "probabilities"))).sort(),
    training: readRegression(x, y, { ...options, probabilities: undefined }),
  };
}

/** The `wanted` columns of `all`, which has one for each `fitted` probability. */
export function pickQuantiles(all: Float64Array, fitted: readonly number[], wanted = fitted): Matrix {
  const rows = all.length / fitted.length;
  if (Array.isArray(wanted) && wanted.length === fitted.length && fitted.every((share, j) => share === wanted[j])) {
    return { data: all, rows, columns: fitted.length };
  }
  const positions = readProbabilities(wanted, "probabilities").map((probability) => {
    const position = fitted.findIndex((other) => Math.abs(other - probability) < 1e-12);
    if (position >= 0) return position;
    throw invalidInput(`This model has the quantiles ${showList(fitted)}. Fit it again to get ${probability}.`);
  });
  const columns = positions.length;
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) data[i * columns + j] = all[i * fitted.length + positions[j]];
  }
  return { data, rows, columns };
}

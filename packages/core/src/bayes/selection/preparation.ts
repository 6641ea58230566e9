/** Steps before a selection: thinning the predictors, and finding a plausible set of priors. */

import type { VectorLike } from "../../runtime/arrays.js";
import type { Bounds } from "../../runtime/bounds.js";
import type { ColumnKey } from "../../runtime/columns.js";
import { invalidOption } from "../../runtime/errors.js";
import type { FeaturesLike } from "../../runtime/features.js";
import { call } from "../../runtime/kernel.js";
import { integer, listOf, number, optional, readOptions } from "../../runtime/options.js";
import { robustKernel } from "../../wasm/robust.js";
import { predictorNames, readPredictors } from "./predictors.js";

export interface ElicitationOptions {
  /** The strict and the lenient limit on a p-value; 0.01 and 0.2 by default. */
  tolerances?: readonly [number, number];
  /** As for `ridge`; 0 is least squares. By default chosen by generalized cross-validation. */
  penalty?: number;
}

/**
 * Suggests a set of priors: the shares of predictors whose ridge slopes are significant at a strict and a lenient
 * tolerance, kept half a predictor away from 0 and 1.
 * @example
 * selectVariables(x, y, { prior: elicitInclusion(x, y).prior, slab: 1 });
 */
export function elicitInclusion(
  x: FeaturesLike,
  y: VectorLike,
  options?: ElicitationOptions,
): { prior: Bounds; pValues: Float64Array } {
  const data = readPredictors(x, y);
  const { tolerances, penalty } = readOptions("elicitInclusion", options, {
    tolerances: listOf(number({ above: 0, below: 1 }), [0.01, 0.2]),
    penalty: optional(number({ min: 0, max: 1e100 })),
  });
  if (tolerances.length !== 2 || tolerances[0] > tolerances[1]) {
    throw invalidOption("tolerances must be two numbers, the smaller first.");
  }
  const { columns } = data.x;
  const pValues = call(robustKernel, (wasm) => wasm.ridgePValues(data.x.data, columns, data.y, penalty));
  const [lower, upper] = tolerances.map((tolerance) => {
    const significant = pValues.filter((value) => value < tolerance).length;
    return Math.min(Math.max(significant, 0.5), columns - 0.5) / columns;
  });
  return { prior: { lower, upper }, pValues };
}

/**
 * The `count` predictors, 200 by default, of greatest distance correlation with the target, strongest first.
 * `correlations` is for all predictors, in column order.
 * @example
 * screenPredictors([[0, -1], [0, 0], [0, 1]], [1, 0, 1], { count: 1 }).kept; // [1]
 */
export function screenPredictors(
  x: FeaturesLike,
  y: VectorLike,
  options?: { count?: number },
): { kept: ColumnKey[]; correlations: Float64Array } {
  const data = readPredictors(x, y);
  const { count } = readOptions("screenPredictors", options, { count: integer({ min: 1 }, 200) });
  const correlations = call(robustKernel, (wasm) => wasm.distanceCorrelations(data.x.data, data.x.columns, data.y));
  const names = predictorNames(data.schema);
  const order = [...names.keys()].sort((a, b) => correlations[b] - correlations[a]);
  return { kept: order.slice(0, count).map((index) => names[index]), correlations };
}

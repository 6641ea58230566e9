/** Weights under which the complete rows stand for all rows. */

import type { Warning } from "../../runtime/errors.js";
import { call } from "../../runtime/kernel.js";
import { concatenate } from "../../runtime/rows.js";
import { intervalsKernel } from "../../wasm/intervals.js";

/** Keeps an inverse finite when a model calls a row impossible to observe. */
export const LEAST_PROPENSITY = 1e-6;

/** The rows whose value is not a gap. */
export function completeRows(values: Float64Array): Uint32Array {
  return Uint32Array.from(values.keys()).filter((row) => !Number.isNaN(values[row]));
}

/**
 * Empirical-likelihood weights for the `complete` rows, which balance the propensities and the first of the sets of
 * `moments` that can be balanced. Failing all, they are the inverses of the mean propensity.
 */
export function balanceRows(
  complete: Uint32Array,
  rows: number,
  propensities: readonly Float64Array[],
  moments: readonly (readonly Float64Array[])[],
  part: "training" | "calibration",
): { weights: Float64Array; warnings: Warning[] } {
  for (const further of moments) {
    const all = concatenate([...propensities, ...further]);
    const weights = call(intervalsKernel, (wasm) => wasm.balanceWeights(all, rows, complete));
    if (weights) return { weights, warnings: [] };
  }
  const inverses = Float64Array.from(complete, (row) => {
    const total = propensities.reduce((sum, propensity) => sum + propensity[row], 0);
    return 1 / Math.max(total / Math.max(1, propensities.length), LEAST_PROPENSITY);
  });
  const total = inverses.reduce((sum, inverse) => sum + inverse, 0);
  const used = propensities.length > 0 ? "inverse propensities" : "equal weights";
  const message = `No weights make the complete ${part} rows resemble all of them, so ${used} were used. Give more rows or fewer models.`;
  return { weights: inverses.map((inverse) => inverse / total), warnings: [{ code: "unbalanced", message }] };
}

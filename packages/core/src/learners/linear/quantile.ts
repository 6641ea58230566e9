import type { Matrix, VectorLike } from "../../runtime/arrays.js";
import type { FeaturesLike } from "../../runtime/features.js";
import { readOptions } from "../../runtime/options.js";
import { pickQuantiles, readProbabilities, readQuantileRegression } from "../fixed-quantiles.js";
import type { QuantileFitOptions } from "../learner.js";
import { LinearModel, solve, unlessConverged } from "./linear-model.js";

export interface QuantileLinearOptions {
  /** The quantiles to fit when `fit` is given none; 0.05, 0.5 and 0.95 by default. */
  probabilities?: readonly number[];
}

/** Its `coefficients` have one output for each probability, ascending. */
export class QuantileLinearModel extends LinearModel<{ probabilities: readonly number[] }> {
  static readonly kind = "quantile-linear";

  /** One column for each probability, which must be among those fitted; by default all of them, ascending. */
  quantiles(x: FeaturesLike, probabilities?: readonly number[]): Matrix {
    const all = this.evaluate(x, (model, data) => model.quantiles(data));
    return pickQuantiles(all, this.state.probabilities, probabilities);
  }
}

/**
 * The lines of least pinball loss (Koenker and Bassett, "Regression quantiles"). Each row's quantiles are sorted,
 * so they never cross.
 * @example
 * quantileLinear({ probabilities: [0.1, 0.9] }).fit(x, y).quantiles(fresh);
 */
export function quantileLinear(options?: QuantileLinearOptions): {
  fit(x: FeaturesLike, y: VectorLike, options?: QuantileFitOptions): QuantileLinearModel;
} {
  const { probabilities } = readOptions("quantileLinear", options, { probabilities: readProbabilities });
  return {
    fit(x, y, fitting) {
      const { training, ascending } = readQuantileRegression(x, y, fitting, probabilities);
      const { converged, ...fitted } = solve(training, (rows, listener) => rows.quantile(ascending, listener));
      const warnings = unlessConverged(converged, "Remove nearly collinear columns or extreme weights.");
      return new QuantileLinearModel({ ...fitted, probabilities: [...ascending], warnings });
    },
  };
}

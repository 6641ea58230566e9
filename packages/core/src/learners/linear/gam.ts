import { type Matrix, NO_NUMBERS, type VectorLike } from "../../runtime/arrays.js";
import { type FeaturesLike, type Schema, toFeatures } from "../../runtime/features.js";
import { Fitted } from "../../runtime/fitted.js";
import { call } from "../../runtime/kernel.js";
import { integer, number, optional, readOptions } from "../../runtime/options.js";
import { linearKernel } from "../../wasm/linear.js";
import { pickQuantiles, readProbabilities, readQuantileRegression } from "../fixed-quantiles.js";
import { type FitOptions, type QuantileFitOptions, readRegression } from "../learner.js";
import { solve } from "./linear-model.js";
import type { QuantileLinearOptions } from "./quantile.js";

interface SplineOptions {
  /** Cubic B-splines for each numeric column; 10 by default. */
  splines?: number;
  /** The penalty on the curves' roughness. By default chosen by generalized cross-validation of the mean. */
  smoothing?: number;
}

export interface GamOptions extends SplineOptions {
  /** The weight of errors above the curve; the default, 0.5, fits the mean. */
  expectile?: number;
}

export interface QuantileGamOptions extends SplineOptions, QuantileLinearOptions {}

abstract class Additive<Extra> extends Fitted<{ schema: Schema; bytes: Uint8Array; smoothing: number } & Extra> {
  /** As given or as chosen. */
  get smoothing(): number {
    return this.state.smoothing;
  }

  protected curves(x: FeaturesLike): Float64Array {
    const { schema, bytes } = this.state;
    const { data } = toFeatures(schema, x);
    return call(linearKernel, (wasm, { cached }) =>
      cached(bytes, bytes.length, () => new wasm.Additive(bytes)).predict(data),
    );
  }
}

export class GamModel extends Additive<unknown> {
  static readonly kind = "gam";

  predict(x: FeaturesLike): Float64Array {
    return this.curves(x);
  }
}

export class QuantileGamModel extends Additive<{ probabilities: readonly number[] }> {
  static readonly kind = "quantile-gam";

  /** One column for each probability, which must be among those fitted; by default all of them, ascending. */
  quantiles(x: FeaturesLike, probabilities?: readonly number[]): Matrix {
    return pickQuantiles(this.curves(x), this.state.probabilities, probabilities);
  }
}

function splineChecks() {
  return { splines: integer({ min: 4, max: 1000 }, 10), smoothing: optional(number({ above: 0 })) };
}

/**
 * A sum of one smooth curve for each column (Eilers and Marx, "Flexible smoothing with B-splines and penalties").
 * Beyond the training range the curves continue straight.
 * @example
 * gam({ expectile: 0.9 }).fit(x, y).predict(fresh);
 */
export function gam(options?: GamOptions): { fit(x: FeaturesLike, y: VectorLike, options?: FitOptions): GamModel } {
  const settings = readOptions("gam", options, { ...splineChecks(), expectile: number({ above: 0, below: 1 }, 0.5) });
  return {
    fit: (x, y, fitting) =>
      new GamModel(
        solve(readRegression(x, y, fitting), (rows, listener) => rows.additive(NO_NUMBERS, settings, listener)),
      ),
  };
}

/**
 * Quantiles from a {@link gam}: for each probability, the expectile that has that share of the training rows below
 * it (Efron, "Regression percentiles using asymmetric squared error loss").
 * @example
 * quantileGam().fit(x, y, { probabilities: [0.1, 0.9] }).quantiles(fresh);
 */
export function quantileGam(options?: QuantileGamOptions): {
  fit(x: FeaturesLike, y: VectorLike, options?: QuantileFitOptions): QuantileGamModel;
} {
  const checks = { ...splineChecks(), probabilities: readProbabilities };
  const { probabilities, ...splines } = readOptions("quantileGam", options, checks);
  const settings = { ...splines, expectile: 0.5 };
  return {
    fit(x, y, fitting) {
      const { training, ascending } = readQuantileRegression(x, y, fitting, probabilities);
      const fitted = solve(training, (rows, listener) => rows.additive(ascending, settings, listener));
      return new QuantileGamModel({ ...fitted, probabilities: [...ascending] });
    },
  };
}

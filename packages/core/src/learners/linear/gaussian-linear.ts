/** Linear models with Gaussian noise, which predict whole distributions. */

import type { ContinuousDistribution } from "../../distributions/batch.js";
import type { VarianceSplit } from "../../distributions/ensemble.js";
import { gaussianDistribution } from "../../distributions/gaussian.js";
import { studentDistribution } from "../../distributions/student.js";
import { type MatrixLike, toMatrix, type VectorLike } from "../../runtime/arrays.js";
import { invalidInput } from "../../runtime/errors.js";
import type { FeaturesLike } from "../../runtime/features.js";
import { boolean, integer, level, number, optional, readOptions } from "../../runtime/options.js";
import { type FitOptions, readRegression, type Training } from "../learner.js";
import { LinearModel, solve } from "./linear-model.js";
import { learnPolynomial, withProducts } from "./polynomial.js";

export class GaussianLinearModel extends LinearModel<{ noise: number; freedom: number }> {
  static readonly kind = "gaussian-linear";

  predict(x: FeaturesLike): Float64Array {
    return this.evaluate(x, (model, data) => model.predict(data));
  }

  #leverages(x: FeaturesLike): Float64Array {
    if (this.state.freedom > 0) return this.evaluate(x, (model, data) => model.leverages(data));
    const problem = "The rows (or their total weight) do not outnumber the coefficients, so the noise is unknown.";
    throw invalidInput(`${problem} Use more rows, or bayesianLinear.`);
  }

  #distribution(x: FeaturesLike, noiseShare: number): ContinuousDistribution {
    const { noise, freedom } = this.state;
    const mean = this.predict(x);
    // A perfect fit keeps the width of a rounding error, since a density needs a positive scale.
    const scale = this.#leverages(x).map((leverage, row) =>
      Math.max(noise * Math.sqrt(leverage + noiseShare), Number.EPSILON * Math.abs(mean[row]), 1e-150),
    );
    if (freedom === Infinity) return gaussianDistribution({ mean, deviation: scale });
    return studentDistribution({ location: mean, scale, degrees: freedom });
  }

  /** Of a new outcome: Student's t, or Gaussian if the noise is taken as known. */
  distribution(x: FeaturesLike): ContinuousDistribution {
    return this.#distribution(x, 1);
  }

  /** Of the regression function, without the noise. */
  meanDistribution(x: FeaturesLike): ContinuousDistribution {
    return this.#distribution(x, 0);
  }

  /** The central interval of {@link distribution}. It has its `level` only if the linear model is true. */
  intervals(
    x: FeaturesLike,
    options?: { level?: number },
  ): { prediction: Float64Array; lower: Float64Array; upper: Float64Array } {
    const tail = (1 - readOptions("intervals", options, { level }).level) / 2;
    const distribution = this.distribution(x);
    return { prediction: this.predict(x), lower: distribution.quantile(tail), upper: distribution.quantile(1 - tail) };
  }

  varianceSplit(x: FeaturesLike): VarianceSplit {
    const { noise, freedom } = this.state;
    const variance = freedom > 2 ? noise ** 2 / (1 - 2 / freedom) : Infinity;
    const leverages = this.#leverages(x);
    const epistemic = leverages.map((leverage) => (leverage > 0 ? leverage * variance : 0));
    return { aleatoric: leverages.fill(variance), epistemic };
  }
}

interface DegreeOptions {
  /**
   * Adds all products of up to this many numeric columns, standardized first unless `standardize` is false. For the
   * columns a and b, degree 2 adds aa, ab and bb, in that order. 1 by default.
   */
  degree?: number;
}

function readPolynomial(training: Training<Float64Array>, degree: number, standardize: boolean) {
  const polynomial = learnPolynomial(training.x, degree, standardize);
  return { training: { ...training, x: withProducts(training.x, polynomial) }, map: polynomial && { polynomial } };
}

function readDegree(value: unknown, name: string): number {
  return integer({ min: 1, max: 20 }, 1)(value, name);
}

export interface LeastSquaresOptions extends DegreeOptions {
  /** Predict the Gaussian of greatest likelihood, which ignores the error of the estimates; false by default. */
  plugIn?: boolean;
}

/**
 * Least squares with an intercept, and the prediction interval of the Gaussian linear model. Where columns are
 * collinear it takes the smallest standardized coefficients. A row of weight 2 counts as two rows.
 * @example
 * leastSquares().fit([1, 2, 3, 4], [2, 4, 5, 9]).intervals([5], { level: 0.9 });
 */
export function leastSquares(options?: LeastSquaresOptions): {
  fit(x: FeaturesLike, y: VectorLike, options?: FitOptions): GaussianLinearModel;
} {
  const { plugIn, degree } = readOptions("leastSquares", options, { plugIn: boolean(false), degree: readDegree });
  return {
    fit(x, y, fitting) {
      const { training, map } = readPolynomial(readRegression(x, y, fitting), degree, true);
      const { rank, ...fitted } = solve(training, (rows) => rows.leastSquares(plugIn));
      const needed = training.x.categories.reduce((sum, categories) => sum + Math.max(1, categories - 1), 0);
      const message = `The columns span only ${rank} of ${needed} directions, so the coefficients are not unique.`;
      return new GaussianLinearModel({
        ...fitted,
        ...map,
        warnings: rank < needed ? [{ code: "collinear", message }] : [],
      });
    },
  };
}

export interface BayesianLinearOptions extends DegreeOptions {
  /**
   * The prior variance of each slope, or the slopes' covariance matrix; 1 by default. If `noise` is not given, it
   * is a multiple of the noise variance.
   */
  priorVariance?: number | MatrixLike;
  /** The standard deviation of the noise in the target's units, if it is known. */
  noise?: number;
  /** The shape of an unknown noise variance's inverse-gamma prior; 0.00001 by default. */
  noiseShape?: number;
  /** The scale of that prior; 0.00001 by default. */
  noiseScale?: number;
  /** Whether there is an intercept, with a flat prior; true by default. */
  intercept?: boolean;
  /** Whether the priors refer to numeric columns and a target of unit variance; true by default. */
  standardize?: boolean;
}

/**
 * Conjugate Bayesian linear regression, with a Gaussian prior around zero on the slopes. It works with more
 * columns than rows. `degree` gives the polynomial feature map; for any other, pass the mapped columns.
 * @example
 * bayesianLinear().fit(x, y).varianceSplit(fresh);
 */
export function bayesianLinear(options?: BayesianLinearOptions): {
  fit(x: FeaturesLike, y: VectorLike, options?: FitOptions): GaussianLinearModel;
} {
  const { priorVariance, degree, ...settings } = readOptions("bayesianLinear", options, {
    priorVariance: (value, name) =>
      typeof value === "object"
        ? toMatrix(name, value).data.slice()
        : Float64Array.of(number({ above: 0 }, 1)(value, name)),
    noise: optional(number({ above: 0 })),
    noiseShape: number({ above: 0 }, 1e-5),
    noiseScale: number({ above: 0 }, 1e-5),
    degree: readDegree,
    intercept: boolean(true),
    standardize: boolean(true),
  });
  return {
    fit(x, y, fitting) {
      const { training, map } = readPolynomial(readRegression(x, y, fitting), degree, settings.standardize);
      const fitted = solve(training, (rows) => rows.bayesian(priorVariance, settings));
      return new GaussianLinearModel({ ...fitted, ...map, warnings: [] });
    },
  };
}

import type { VectorLike } from "../../runtime/arrays.js";
import type { FeaturesLike } from "../../runtime/features.js";
import { boolean, integer, number, optional, readOptions, seed } from "../../runtime/options.js";
import { type FitOptions, readRegression } from "../learner.js";
import { LinearModel, solve, unlessConverged } from "./linear-model.js";

export interface PenaltyOptions {
  /** Multiplies the size of the slopes, beside the *mean* squared error. By default chosen by cross-validation. */
  penalty?: number;
  /** For choosing the penalty; 5 by default. */
  folds?: number;
  /** Whether the penalty refers to numeric columns and a target of unit variance; true by default. */
  standardize?: boolean;
  seed?: number;
}

export interface ElasticNetOptions extends PenaltyOptions {
  /** From 0, which is ridge, to 1, which is the lasso; 0.5 by default. */
  lassoShare?: number;
}

export class PenalizedModel extends LinearModel<{ penalty: number; penalties: Float64Array; risks: Float64Array }> {
  static readonly kind = "penalized-linear";

  predict(x: FeaturesLike): Float64Array {
    return this.evaluate(x, (model, data) => model.predict(data));
  }

  /** As given or as chosen. */
  get penalty(): number {
    return this.state.penalty;
  }

  /** The penalties tried and their cross-validated mean squared errors; empty if a penalty was given. */
  get path(): { penalties: Float64Array; risks: Float64Array } {
    return { penalties: this.state.penalties.slice(), risks: this.state.risks.slice() };
  }
}

export interface PenalizedLearner {
  fit(x: FeaturesLike, y: VectorLike, options?: FitOptions): PenalizedModel;
}

function penaltyChecks() {
  return { penalty: optional(number({ min: 0 })), folds: integer({ min: 2 }, 5), standardize: boolean(true), seed };
}

function penalized(settings: ElasticNetOptions): PenalizedLearner {
  return {
    fit(x, y, fitting) {
      const training = readRegression(x, y, fitting);
      const seeded = { ...settings, seed: training.seed ?? settings.seed };
      const { converged, ...fitted } = solve(training, (rows, listener) => rows.penalized(seeded, listener));
      return new PenalizedModel({ ...fitted, warnings: unlessConverged(converged, "Try a larger penalty.") });
    },
  };
}

/**
 * Minimizes the mean squared error plus `penalty` times the sum of squared slopes. The intercept is free.
 * @example
 * ridge({ penalty: 1 }).fit([-1, 1], [-2, 2]).predict([1]); // 1
 */
export function ridge(options?: PenaltyOptions): PenalizedLearner {
  return penalized({ ...readOptions("ridge", options, penaltyChecks()), lassoShare: 0 });
}

/**
 * Minimizes the mean squared error plus `penalty` times the sum of absolute slopes, which sets some to exactly 0
 * (Tibshirani, "Regression shrinkage and selection via the lasso").
 * @example
 * lasso().fit(x, y).coefficients.slopes;
 */
export function lasso(options?: PenaltyOptions): PenalizedLearner {
  return penalized({ ...readOptions("lasso", options, penaltyChecks()), lassoShare: 1 });
}

/**
 * Blends the penalties of {@link lasso} and {@link ridge} (Zou and Hastie, "Regularization and variable selection
 * via the elastic net").
 * @example
 * elasticNet({ lassoShare: 0.9 }).fit(x, y).penalty;
 */
export function elasticNet(options?: ElasticNetOptions): PenalizedLearner {
  return penalized(
    readOptions("elasticNet", options, { ...penaltyChecks(), lassoShare: number({ min: 0, max: 1 }, 0.5) }),
  );
}

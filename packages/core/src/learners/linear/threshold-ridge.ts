import type { VectorLike } from "../../runtime/arrays.js";
import type { FeaturesLike } from "../../runtime/features.js";
import { boolean, integer, level, number, oneOrMore, optional, readOptions, seed } from "../../runtime/options.js";
import { type FitOptions, readRegression } from "../learner.js";
import { LinearModel, solve } from "./linear-model.js";

export interface ThresholdRidgeOptions {
  /**
   * Multiplies the squared slopes of standardized columns, beside the *sum* of squared errors. One value, or
   * candidates for cross-validation; by default from 0.0001 to 10,000 in half decades.
   */
  penalty?: number | readonly number[];
  /**
   * Slopes of at most this size, in the target's units for each standard deviation, are dropped. By default
   * cross-validation chooses to drop none, or 25, 50, 75 or 90% of them.
   */
  threshold?: number;
  /** Whether to add part of the shrinkage back; true by default. */
  debias?: boolean;
  /** 5 by default. */
  folds?: number;
  /** The coverage at which `path` gives widths; 0.9 by default. */
  level?: number;
  seed?: number;
}

/** For each penalty, at its best threshold: the cross-validated mean squared error and interval width. */
type Path = Record<"penalties" | "risks" | "widths", Float64Array>;

export class ThresholdRidgeModel extends LinearModel<Path & { penalty: number; threshold: number }> {
  static readonly kind = "threshold-ridge";

  predict(x: FeaturesLike): Float64Array {
    return this.evaluate(x, (model, data) => model.predict(data));
  }

  /** As given or as chosen. */
  get settings(): { penalty: number; threshold: number } {
    return { penalty: this.state.penalty, threshold: this.state.threshold };
  }

  /** Empty if there was nothing to choose. */
  get path(): Path {
    const { penalties, risks, widths } = this.state;
    return { penalties: penalties.slice(0, risks.length), risks: risks.slice(), widths: widths.slice() };
  }
}

export function thresholdRidgeChecks() {
  return {
    penalty: optional(oneOrMore(number({ min: 0 }), 1000)),
    threshold: optional(number({ min: 0 })),
    debias: boolean(true),
  };
}

/**
 * For tables with far more columns than rows, such as spectra: ridge, with small slopes dropped and part of the
 * shrinkage then added back (Wu and others, "Efficient prediction intervals via debiased conformal threshold ridge
 * regression"). Debiasing makes the slopes dense again, so they are no selection of columns.
 * @example
 * thresholdRidge().fit(spectra, moisture).predict(fresh);
 */
export function thresholdRidge(options?: ThresholdRidgeOptions): {
  fit(x: FeaturesLike, y: VectorLike, options?: FitOptions): ThresholdRidgeModel;
} {
  const checks = { ...thresholdRidgeChecks(), folds: integer({ min: 2 }, 5), level, seed };
  const { penalty, ...settings } = readOptions("thresholdRidge", options, checks);
  const penalties = [penalty ?? Array.from({ length: 17 }, (_, step) => 10 ** (step / 2 - 4))].flat();
  return {
    fit(x, y, fitting) {
      const training = readRegression(x, y, fitting);
      const chosen = { ...settings, penalties, seed: training.seed ?? settings.seed };
      const fitted = solve(training, (rows, listener) => rows.thresholdRidge(chosen, listener));
      return new ThresholdRidgeModel({ ...fitted, penalties: Float64Array.from(penalties), warnings: [] });
    },
  };
}

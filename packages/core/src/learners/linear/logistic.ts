import type { Matrix } from "../../runtime/arrays.js";
import type { FeaturesLike } from "../../runtime/features.js";
import type { Label } from "../../runtime/labels.js";
import { boolean, integer, number, optional, readOptions } from "../../runtime/options.js";
import { bayesRule } from "../bayes-rule.js";
import { type ClassifierFitOptions, readClassification } from "../learner.js";
import { LinearModel, solve, unlessConverged } from "./linear-model.js";

export interface LogisticOptions {
  /**
   * Multiplies the sum of squared slopes, beside the *mean* log loss; 0 gives maximum likelihood. By default
   * 1 / (2 × the total weight), which is a standard normal prior.
   */
  penalty?: number;
  /** Whether the penalty refers to numeric columns of unit variance; true by default. */
  standardize?: boolean;
  /** The most steps; 500 by default. */
  iterations?: number;
}

/** Its `coefficients` have one output for each class that had rows; with two, just the second one's log odds. */
export class LogisticModel<L extends Label = Label> extends LinearModel<{ classes: readonly L[]; seen: Uint32Array }> {
  static readonly kind = "logistic";

  get classes(): readonly L[] {
    return [...this.state.classes];
  }

  /** One column for each class. A class that had no rows gets 0. */
  probabilities(x: FeaturesLike): Matrix {
    const { classes, seen } = this.state;
    const data = this.evaluate(x, (model, rows) => model.probabilities(rows, seen, classes.length));
    return { data, rows: data.length / classes.length, columns: classes.length };
  }

  /** The most probable class. */
  predict(x: FeaturesLike): L[] {
    return bayesRule({ probabilities: this.probabilities(x), classes: this.state.classes });
  }
}

/**
 * Logistic regression for two classes, and softmax regression for more. Intercepts are not penalized.
 * @example
 * logistic().fit([1, 2, 3, 4], ["no", "no", "yes", "yes"]).probabilities([2.5]); // 0.5, 0.5
 */
export function logistic(options?: LogisticOptions): {
  fit<L extends Label>(x: FeaturesLike, y: ArrayLike<L>, options?: ClassifierFitOptions<L>): LogisticModel<L>;
} {
  const settings = readOptions("logistic", options, {
    penalty: optional(number({ min: 0 })),
    standardize: boolean(true),
    iterations: integer({ min: 1 }, 500),
  });
  return {
    fit(x, y, fitting) {
      const training = readClassification(x, y, fitting);
      const coded = { ...training, y: Float64Array.from(training.y.codes) };
      const { converged, separated, ...fitted } = solve(coded, (rows, listener) => rows.logistic(settings, listener));
      const warnings = unlessConverged(converged, "Allow more iterations, or a larger penalty.");
      const message = "The classes are perfectly separated, so the probabilities are overconfident. Give a penalty.";
      if (separated) warnings.push({ code: "separated", message });
      return new LogisticModel({ ...fitted, classes: training.y.classes, warnings });
    },
  };
}

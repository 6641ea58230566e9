import type { VectorLike } from "../../runtime/arrays.js";
import type { FeaturesLike } from "../../runtime/features.js";
import { integer, number, oneOf, readOptions, seed } from "../../runtime/options.js";
import { type FitOptions, readRegression } from "../learner.js";
import { fitTrees, TreeModel } from "./tree-model.js";

export interface AdaBoostOptions {
  /** The most rounds; 50 by default. Boosting stops sooner once a tree's mean loss reaches a half. */
  trees?: number;
  /** Scales how fast the rows' weights change; 1 by default. */
  learningRate?: number;
  /** The most splits between the root and a leaf; 3 by default. */
  depth?: number;
  /** The fewest distinct rows in a leaf; 1 by default. */
  leafSize?: number;
  /** How an error, as a share of the largest, becomes a loss; `"linear"` by default. */
  loss?: "linear" | "squared" | "exponential";
  seed?: number;
}

export class AdaBoostModel extends TreeModel {
  static readonly kind = "ada-boost";

  /** The weighted median of the trees' predictions. */
  predict(x: FeaturesLike): Float64Array {
    return this.means(x).data;
  }
}

/**
 * AdaBoost.R2 (Drucker, "Improving regressors using boosting techniques"): each tree is grown on rows drawn
 * in favor of those that earlier trees got wrong.
 * @example
 * adaBoost({ depth: 4 }).fit(x, y).predict(fresh);
 */
export function adaBoost(options?: AdaBoostOptions): {
  fit(x: FeaturesLike, y: VectorLike, options?: FitOptions): AdaBoostModel;
} {
  const settings = readOptions("adaBoost", options, {
    trees: integer({ min: 1 }, 50),
    learningRate: number({ above: 0, max: 10 }, 1),
    depth: integer({ min: 1 }, 3),
    leafSize: integer({ min: 1 }, 1),
    loss: oneOf(["linear", "squared", "exponential"], "linear"),
    seed,
  });
  return {
    fit(x, target, fitting) {
      const training = readRegression(x, target, fitting);
      const y = { data: training.y, rows: training.x.rows, columns: 1 };
      return new AdaBoostModel(fitTrees("adaBoost", { ...training, y }, settings));
    },
  };
}

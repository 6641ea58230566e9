/** Single pruned trees, for numbers and for classes. */

import type { Matrix, MatrixLike } from "../../runtime/arrays.js";
import { invalidOption } from "../../runtime/errors.js";
import type { FeaturesLike } from "../../runtime/features.js";
import type { Label } from "../../runtime/labels.js";
import { integer, number, optional, readOptions, seed } from "../../runtime/options.js";
import { bayesRule } from "../bayes-rule.js";
import { type ClassifierFitOptions, type FitOptions, readClassification, readMultiOutput } from "../learner.js";
import { fitTrees, TreeModel } from "./tree-model.js";

export interface DecisionTreeOptions {
  /** The fewest rows in a leaf, whatever their weights; 5 by default. */
  leafSize?: number;
  /** The most splits between the root and a leaf; unlimited by default. */
  depth?: number;
  /**
   * The share of the root's impurity that each further leaf must remove. At 0 every split that helps is kept.
   * By default it is chosen by five-fold cross-validation.
   */
  complexity?: number;
  /** Chooses `complexity` on one held-out share of the rows instead, which is quicker. */
  validationShare?: number;
  seed?: number;
}

export class DecisionTreeModel extends TreeModel {
  static readonly kind = "decision-tree";

  /** Row-major, with a number for each row and target column. */
  predict(x: FeaturesLike): Float64Array {
    return this.means(x).data;
  }
}

export class DecisionTreeClassifierModel<L extends Label = Label> extends TreeModel<{
  readonly classes: readonly L[];
}> {
  static readonly kind = "decision-tree-classifier";

  get classes(): readonly L[] {
    return [...this.state.classes];
  }

  /** The class shares in each row's leaf, with one column for each of `classes`. */
  probabilities(x: FeaturesLike): Matrix {
    return this.means(x);
  }

  /** The most probable class of each row. */
  predict(x: FeaturesLike): L[] {
    return bayesRule({ probabilities: this.probabilities(x), classes: this.state.classes });
  }
}

function readTreeOptions(name: string, options: unknown): object {
  const settings = readOptions(name, options, {
    leafSize: integer({ min: 1 }, 5),
    depth: optional(integer({ min: 1 })),
    complexity: optional(number({ min: 0, max: 1 })),
    validationShare: optional(number({ above: 0, below: 1 })),
    seed,
  });
  if (settings.complexity === undefined || settings.validationShare === undefined) return settings;
  throw invalidOption("validationShare serves to choose complexity, so give only one of them.");
}

/**
 * A regression tree with cost-complexity pruning (Breiman, Friedman, Olshen and Stone, "Classification and
 * Regression Trees"). Its leaves also serve as a partition of the inputs.
 * @example
 * decisionTree({ leafSize: 100 }).fit(x, y).leaves(fresh).data; // one leaf number for each row
 */
export function decisionTree(options?: DecisionTreeOptions): {
  fit(x: FeaturesLike, y: MatrixLike, options?: FitOptions): DecisionTreeModel;
} {
  const settings = readTreeOptions("decisionTree", options);
  return { fit: (x, y, fitting) => new DecisionTreeModel(fitTrees("tree", readMultiOutput(x, y, fitting), settings)) };
}

/**
 * A classification tree, split by Gini impurity and pruned by the Brier score.
 * @example
 * decisionTreeClassifier().fit(x, labels).probabilities(fresh);
 */
export function decisionTreeClassifier(options?: DecisionTreeOptions): {
  fit<L extends Label>(
    x: FeaturesLike,
    y: ArrayLike<L>,
    options?: ClassifierFitOptions<L>,
  ): DecisionTreeClassifierModel<L>;
} {
  const settings = readTreeOptions("decisionTreeClassifier", options);
  return {
    fit(x, y, fitting) {
      const training = readClassification(x, y, fitting);
      return new DecisionTreeClassifierModel({ ...fitTrees("tree", training, settings), classes: training.y.classes });
    },
  };
}

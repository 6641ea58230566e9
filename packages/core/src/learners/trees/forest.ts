/** Random forests and extremely randomized trees, for numbers and for classes. */

import type { Samples } from "../../distributions/distribution.js";
import type { Matrix, MatrixLike } from "../../runtime/arrays.js";
import type { FeaturesLike } from "../../runtime/features.js";
import type { Label } from "../../runtime/labels.js";
import { readOptions } from "../../runtime/options.js";
import { bayesRule } from "../bayes-rule.js";
import { type ClassifierFitOptions, type FitOptions, readClassification, readMultiOutput } from "../learner.js";
import { type ForestOptions, forestChecks, forestSettings } from "./forest-options.js";
import { fitTrees, TreeModel } from "./tree-model.js";

abstract class AveragedTrees<Extra = unknown> extends TreeModel<Extra> {
  /** What each tree alone predicts for each row: its outputs, or its class probabilities. */
  treePredictions(x: FeaturesLike): Samples {
    const [count, { outputs }] = [this.trees, this.state];
    return this.evaluate(x, (model, data, rows) => ({ data: model.treePredictions(data), rows, count, outputs }));
  }
}

export class ForestModel extends AveragedTrees {
  static readonly kind: string = "forest";

  /** The number of target columns. */
  get outputs(): number {
    return this.state.outputs;
  }

  /** Row-major, `outputs` numbers for each row. */
  predict(x: FeaturesLike): Float64Array {
    return this.means(x).data;
  }

  /**
   * Predicts each training row from the trees that did not draw it. `x` must be the inputs that `fit` was
   * given. A row that every tree drew gets NaN.
   */
  outOfBag(x: FeaturesLike): Float64Array {
    return this.means(x, true).data;
  }
}

export class ForestClassifierModel<L extends Label = Label> extends AveragedTrees<{ readonly classes: readonly L[] }> {
  static readonly kind = "forest-classifier";

  get classes(): readonly L[] {
    return [...this.state.classes];
  }

  /** The trees' mean class shares, with one column for each of `classes`. */
  probabilities(x: FeaturesLike): Matrix {
    return this.means(x);
  }

  /** The most probable class of each row. */
  predict(x: FeaturesLike): L[] {
    return bayesRule({ probabilities: this.probabilities(x), classes: this.state.classes });
  }

  /** As {@link ForestModel.outOfBag}, with one column for each of `classes`. */
  outOfBag(x: FeaturesLike): Matrix {
    return this.means(x, true);
  }
}

interface ForestLearner {
  /** `y` may have several columns. Splits add up their squared errors, so give them comparable scales. */
  fit(x: FeaturesLike, y: MatrixLike, options?: FitOptions): ForestModel;
}

interface ForestClassifierLearner {
  fit<L extends Label>(x: FeaturesLike, y: ArrayLike<L>, options?: ClassifierFitOptions<L>): ForestClassifierModel<L>;
}

function regressor(name: string, options: unknown, randomCuts: boolean): ForestLearner {
  const checks = forestChecks({ leafSize: randomCuts ? 2 : 5, bootstrap: !randomCuts });
  const settings = { ...readOptions(name, options, checks), randomCuts };
  return {
    fit(x, y, fitting) {
      const training = readMultiOutput(x, y, fitting);
      const { columns } = training.x;
      return new ForestModel(
        fitTrees("forest", training, forestSettings(settings, columns, randomCuts ? columns : columns / 3)),
      );
    },
  };
}

function classifier(name: string, options: unknown, randomCuts: boolean): ForestClassifierLearner {
  const settings = { ...readOptions(name, options, forestChecks({ leafSize: 1, bootstrap: !randomCuts })), randomCuts };
  return {
    fit(x, y, fitting) {
      const training = readClassification(x, y, fitting);
      const { columns } = training.x;
      const stored = fitTrees("forest", training, forestSettings(settings, columns, Math.sqrt(columns)));
      return new ForestClassifierModel({ ...stored, classes: training.y.classes });
    },
  };
}

/**
 * A random forest (Breiman, "Random forests"). By default 100 bootstrapped trees with at least 5 rows in a leaf
 * try a third of the columns at each split. `columnShare: 1` gives bagging.
 * @example
 * const model = randomForest().fit(x, y);
 * model.predict(fresh);
 * model.outOfBag(x);
 */
export function randomForest(options?: ForestOptions): ForestLearner {
  return regressor("randomForest", options, false);
}

/**
 * Extremely randomized trees (Geurts, Ernst and Wehenkel), which try one random cut in each column. By default
 * 100 trees use all rows and columns, with at least 2 rows in a leaf.
 * @example
 * extraTrees({ depth: 10 }).fit(x, y).predict(fresh);
 */
export function extraTrees(options?: ForestOptions): ForestLearner {
  return regressor("extraTrees", options, true);
}

/**
 * A random forest with Gini splits. By default 100 bootstrapped trees are grown until their leaves are pure,
 * and try the square root of the number of columns at each split.
 * @example
 * randomForestClassifier().fit(x, labels).probabilities(fresh);
 */
export function randomForestClassifier(options?: ForestOptions): ForestClassifierLearner {
  return classifier("randomForestClassifier", options, false);
}

/**
 * As {@link randomForestClassifier}, but with one random cut in each column tried and, by default, no bootstrap.
 * @example
 * extraTreesClassifier().fit(x, labels).probabilities(fresh);
 */
export function extraTreesClassifier(options?: ForestOptions): ForestClassifierLearner {
  return classifier("extraTreesClassifier", options, true);
}

import { bayesRule } from "../learners/bayes-rule.js";
import { type ClassifierFitOptions, type Learner, type Regressor, readClassification } from "../learners/learner.js";
import { predictEach } from "../learners/members.js";
import { normalizeRows } from "../metrics/label-forecast.js";
import type { Matrix } from "../runtime/arrays.js";
import { type FeaturesLike, type Schema, toFeatures } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import type { Label } from "../runtime/labels.js";
import { readOptions, withMethods } from "../runtime/options.js";
import { memberOptions } from "./regressions.js";

interface State<L> {
  readonly schema: Schema;
  readonly classes: readonly L[];
  readonly models: readonly Regressor[];
}

export class IndicatorClassifierModel<L extends Label = Label> extends Fitted<State<L>> {
  static readonly kind = "indicator-classifier";

  get classes(): readonly L[] {
    return [...this.state.classes];
  }

  /** One column for each of `classes`: the regressions, cut off at 0 and scaled to sum to 1. */
  probabilities(x: FeaturesLike): Matrix {
    return normalizeRows(predictEach(this.state.models, toFeatures(this.state.schema, x)));
  }

  /** The most probable class of each row. */
  predict(x: FeaturesLike): L[] {
    return bayesRule({ probabilities: this.probabilities(x), classes: this.state.classes });
  }
}

/**
 * Class probabilities from any regressor, fitted to each class's indicator in turn.
 * @example
 * indicatorClassifier({ learner: randomForest() }).fit(x, labels).probabilities(fresh);
 */
export function indicatorClassifier(options: { learner: Learner<Regressor> }): {
  fit<L extends Label>(
    x: FeaturesLike,
    y: ArrayLike<L>,
    options?: ClassifierFitOptions<L>,
  ): IndicatorClassifierModel<L>;
} {
  const { learner } = readOptions("indicatorClassifier", options, { learner: withMethods<Learner<Regressor>>("fit") });
  return {
    fit(inputs, labels, fitting) {
      const { x, y, schema, ...training } = readClassification(inputs, labels, fitting);
      const models = y.classes.map((_, index) => {
        const indicator = new Float64Array(y.codes).map((code) => Number(code === index));
        return learner.fit(x, indicator, memberOptions(training, index, y.classes.length));
      });
      return new IndicatorClassifierModel({ schema, classes: y.classes, models });
    },
  };
}

import type { Matrix } from "../../runtime/arrays.js";
import { type FeaturesLike, toFeatures } from "../../runtime/features.js";
import type { Label } from "../../runtime/labels.js";
import { oneOf, readOptions } from "../../runtime/options.js";
import { bayesRule } from "../bayes-rule.js";
import type { ClassifierFitOptions } from "../learner.js";
import { architectureChecks, type NeuralOptions, trainingChecks } from "./options.js";
import {
  ALONE,
  fitClasses,
  type NetworkLearner,
  networkLearner,
  type Stored,
  TrainedNetwork,
  withDecoded,
} from "./stored.js";

export interface NeuralNetworkOptions extends NeuralOptions {
  /** `"squared"` by default. `"huber"` is squared within one standard deviation of the target, and absolute beyond. */
  loss?: "squared" | "absolute" | "huber";
}

/** The mean over a network's members of its points, means, quantiles or probabilities. */
export function averageOutputs(state: Stored, x: FeaturesLike): Float64Array {
  const { data } = toFeatures(state.schema, x);
  return withDecoded("FittedNetwork", state, (network) => network.average(data));
}

export abstract class RegressionNetwork<Extra = unknown> extends TrainedNetwork<Extra> {
  get outputs(): number {
    return this.state.outputs;
  }

  /** Row-major, `outputs` numbers for each row. For a network that predicts distributions, their means. */
  predict(x: FeaturesLike): Float64Array {
    return averageOutputs(this.state, x);
  }
}

export class NeuralNetworkModel extends RegressionNetwork {
  static readonly kind = "neural-network";
}

export abstract class ClassNetwork<L extends Label> extends TrainedNetwork<{ readonly classes: readonly L[] }> {
  get classes(): readonly L[] {
    return [...this.state.classes];
  }

  /** One column for each of `classes`. For an ensemble, the members' mean. */
  probabilities(x: FeaturesLike): Matrix {
    const [data, columns] = [averageOutputs(this.state, x), this.state.classes.length];
    return { data, rows: data.length / columns, columns };
  }

  /** The most probable class of each row. */
  predict(x: FeaturesLike): L[] {
    return bayesRule({ probabilities: this.probabilities(x), classes: this.state.classes });
  }
}

export class NeuralNetworkClassifierModel<L extends Label = Label> extends ClassNetwork<L> {
  static readonly kind = "neural-network-classifier";
}

/**
 * A feed-forward network for one numeric output or several. Inputs and targets are standardized, gaps are
 * filled and flagged, and training stops when the loss on held-out rows no longer falls.
 * @example
 * neuralNetwork({ hidden: [100, 100] }).fit(x, y).predict(fresh);
 */
export function neuralNetwork(options?: NeuralNetworkOptions): NetworkLearner<NeuralNetworkModel> {
  const { loss, ...settings } = readOptions("neuralNetwork", options, {
    ...architectureChecks(),
    ...trainingChecks(),
    loss: oneOf(["squared", "absolute", "huber"], "squared"),
  });
  const recipe = { network: { head: { point: { loss } }, members: ALONE } };
  return networkLearner(settings, recipe, (state) => new NeuralNetworkModel(state));
}

/**
 * A feed-forward network with a softmax output, trained on cross-entropy.
 * @example
 * neuralNetworkClassifier().fit(x, labels).probabilities(fresh);
 */
export function neuralNetworkClassifier(options?: NeuralOptions): {
  fit<L extends Label>(
    x: FeaturesLike,
    y: ArrayLike<L>,
    options?: ClassifierFitOptions<L>,
  ): NeuralNetworkClassifierModel<L>;
} {
  const settings = readOptions("neuralNetworkClassifier", options, { ...architectureChecks(), ...trainingChecks() });
  return { fit: (...data) => new NeuralNetworkClassifierModel(fitClasses(data, settings, ALONE)) };
}

import type { ContinuousDistribution } from "../../distributions/batch.js";
import { quantileDistribution } from "../../distributions/quantiles.js";
import type { Matrix, VectorLike } from "../../runtime/arrays.js";
import type { FeaturesLike } from "../../runtime/features.js";
import { boolean, optional, readOptions } from "../../runtime/options.js";
import { pickQuantiles, readProbabilities, readQuantileRegression } from "../fixed-quantiles.js";
import type { QuantileFitOptions } from "../learner.js";
import { averageOutputs } from "./network.js";
import { architectureChecks, type NeuralOptions, trainingChecks } from "./options.js";
import { ALONE, fitNetwork, TrainedNetwork } from "./stored.js";

export interface QuantileNetworkOptions extends NeuralOptions {
  /** The quantiles to learn, unless `fit` names others. By default 0.01, 0.02, …, 0.99, and any can be asked for. */
  probabilities?: readonly number[];
  /**
   * Whether the probability is an input, drawn afresh for each row in training, as in Tagasovska and Lopez-Paz,
   * "Single-model uncertainties for deep learning". By default each quantile has an output of its own.
   */
  simultaneous?: boolean;
}

export class QuantileNetworkModel extends TrainedNetwork<{
  readonly probabilities: readonly number[];
  readonly interpolates: boolean;
}> {
  static readonly kind = "quantile-network";

  /** One column for each probability; by default those fitted, ascending. They never cross. */
  quantiles(x: FeaturesLike, probabilities?: readonly number[]): Matrix {
    if (probabilities !== undefined && this.state.interpolates) {
      return this.distribution(x).quantiles(readProbabilities(probabilities, "probabilities"));
    }
    return pickQuantiles(averageOutputs(this.state, x), this.state.probabilities, probabilities);
  }

  /** The distribution through the fitted quantiles, of which there must be at least two. */
  distribution(x: FeaturesLike): ContinuousDistribution {
    return quantileDistribution({ probabilities: this.state.probabilities, quantiles: this.quantiles(x) });
  }
}

/**
 * A network trained on the pinball loss of several quantiles at once.
 * @example
 * quantileNetwork().fit(x, y).quantiles(fresh, [0.05, 0.95]);
 */
export function quantileNetwork(options?: QuantileNetworkOptions): {
  fit(x: FeaturesLike, y: VectorLike, options?: QuantileFitOptions): QuantileNetworkModel;
} {
  const { simultaneous, ...settings } = readOptions("quantileNetwork", options, {
    ...architectureChecks(),
    ...trainingChecks(),
    probabilities: optional(readProbabilities),
    simultaneous: boolean(false),
  });
  return {
    fit(x, y, fitOptions) {
      const usual = settings.probabilities ?? Array.from({ length: 99 }, (_, i) => (i + 1) / 100);
      const { training, ascending } = readQuantileRegression(x, y, fitOptions, usual);
      const [probabilities, named] = [Array.from(ascending), fitOptions?.probabilities ?? settings.probabilities];
      const recipe = { network: { head: { quantiles: { probabilities, simultaneous } }, members: ALONE } };
      const state = fitNetwork(training, training.y, settings, recipe);
      return new QuantileNetworkModel({ ...state, probabilities, interpolates: named === undefined });
    },
  };
}

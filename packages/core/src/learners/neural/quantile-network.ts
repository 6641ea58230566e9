import type { ContinuousDistribution } from "../../distributions/batch.js";
import { quantileDistribution } from "../../distributions/quantiles.js";
import type { Matrix, VectorLike } from "../../runtime/arrays.js";
import { invalidInput } from "../../runtime/errors.js";
import type { FeaturesLike } from "../../runtime/features.js";
import { badOption, boolean, listOf, number, optional, readOptions } from "../../runtime/options.js";
import { showList } from "../../runtime/wording.js";
import { type QuantileFitOptions, readRegression } from "../learner.js";
import { averageOutputs } from "./network.js";
import { architectureChecks, type NetworkOptions, trainingChecks } from "./options.js";
import { ALONE, fitNetwork, TrainedNetwork } from "./stored.js";

export interface QuantileNetworkOptions extends NetworkOptions {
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

  #all(x: FeaturesLike): Matrix {
    const [data, columns] = [averageOutputs(this.state, x), this.state.probabilities.length];
    return { data, rows: data.length / columns, columns };
  }

  /** One column for each probability; by default those fitted, ascending. They never cross. */
  quantiles(x: FeaturesLike, probabilities: readonly number[] = this.state.probabilities): Matrix {
    const [wanted, fitted] = [readProbabilities(probabilities), this.state.probabilities];
    const positions = wanted.map((probability) => fitted.findIndex((other) => Math.abs(other - probability) < 1e-12));
    if (positions.includes(-1)) {
      if (this.state.interpolates) return this.distribution(x).quantiles(wanted);
      throw invalidInput(
        `This model has the quantiles ${showList(fitted)}. Fit it again to get ${wanted[positions.indexOf(-1)]}.`,
      );
    }
    const [{ data, rows }, columns] = [this.#all(x), wanted.length];
    const pick = (_: number, i: number): number =>
      data[Math.floor(i / columns) * fitted.length + positions[i % columns]];
    return { data: new Float64Array(rows * columns).map(pick), rows, columns };
  }

  /** The distribution through the fitted quantiles, of which there must be at least two. */
  distribution(x: FeaturesLike): ContinuousDistribution {
    return quantileDistribution({ probabilities: this.state.probabilities, quantiles: this.#all(x) });
  }
}

function readProbabilities(value: unknown, name = "probabilities"): readonly number[] {
  const probabilities = listOf(number({ above: 0, below: 1 }))(value, name);
  if (probabilities.length === 0) throw badOption(name, "at least one number", "empty");
  return probabilities;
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
      const training = readRegression(x, y, { ...fitOptions, probabilities: undefined });
      const named = optional(readProbabilities)(fitOptions?.probabilities, "probabilities") ?? settings.probabilities;
      const probabilities = [...new Set(named ?? Array.from({ length: 99 }, (_, i) => (i + 1) / 100))].sort(
        (a, b) => a - b,
      );
      const recipe = { network: { head: { quantiles: { probabilities, simultaneous } }, members: ALONE } };
      const state = fitNetwork(training, training.y, settings, recipe);
      return new QuantileNetworkModel({ ...state, probabilities, interpolates: named === undefined });
    },
  };
}

import type { FeaturesLike } from "../../runtime/features.js";
import { integer, listOf, oneOf, readOptions } from "../../runtime/options.js";
import { FlowDistribution } from "./generated.js";
import { architectureChecks, type NeuralOptions, trainingChecks } from "./options.js";
import { type NetworkLearner, networkLearner, TrainedNetwork } from "./stored.js";

export interface FlowOptions extends NeuralOptions {
  /** How a layer moves an output; `"spline"` by default. With one output, `"affine"` gives only a Gaussian. */
  transform?: "spline" | "affine";
  /** The pieces of each spline; 12 by default. */
  bins?: number;
  /** With several outputs, how many coupling layers there are; 4 by default. */
  couplings?: number;
  /** The hidden layers of each coupling layer's own network; `[32, 32]` by default. */
  couplingHidden?: readonly number[];
}

export class FlowModel extends TrainedNetwork {
  static readonly kind = "normalizing-flow";

  get outputs(): number {
    return this.state.outputs;
  }

  distribution(x: FeaturesLike): FlowDistribution {
    return new FlowDistribution(this.state, x);
  }

  /** The mean of each row's distribution: row-major, `outputs` numbers for each row. */
  predict(x: FeaturesLike): Float64Array {
    return this.distribution(x).mean();
  }
}

/**
 * An invertible map from outcomes to standard normal noise, trained on its likelihood. Each output is first bent
 * by a monotone spline that the inputs set (Durkan et al., "Neural spline flows"); with several outputs, coupling
 * layers follow (Dinh et al., "Density estimation using Real NVP").
 * @example
 * normalizingFlow().fit(x, y).distribution(fresh).logDensity(outcomes);
 */
export function normalizingFlow(options?: FlowOptions): NetworkLearner<FlowModel> {
  const { transform, bins, couplings, couplingHidden, ...settings } = readOptions("normalizingFlow", options, {
    ...architectureChecks(),
    ...trainingChecks(),
    transform: oneOf(["spline", "affine"], "spline"),
    bins: integer({ min: 2, max: 256 }, 12),
    couplings: integer({ min: 0, max: 256 }, 4),
    couplingHidden: listOf(integer({ min: 1 }), [32, 32]),
  });
  const flow = { bins: transform === "spline" ? bins : 0, couplings, couplingHidden };
  return networkLearner(settings, { flow }, (state) => new FlowModel(state));
}

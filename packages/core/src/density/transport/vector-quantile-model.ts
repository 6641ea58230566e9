/** A fitted convex network, and the distributions it predicts. */

import type { Outcomes, Samples } from "../../distributions/distribution.js";
import { toOutcomes } from "../../distributions/outcomes.js";
import { FlowDistribution } from "../../learners/neural/generated.js";
import { type Stored, TrainedNetwork } from "../../learners/neural/stored.js";
import { type FeaturesLike, toFeatures } from "../../runtime/features.js";
import { call, type Kernel } from "../../runtime/kernel.js";
import { transportKernel } from "../../wasm/transport.js";

type FittedMap =
  typeof transportKernel extends Kernel<{ FittedMap: new (bytes: Uint8Array) => infer Found }> ? Found : never;

/**
 * `fromLatent` is the vector quantile function, and `toLatent` the vector rank. With a uniform reference, ranks are
 * carried on to the standard normal law: along the radius for the ball, and in each output for the cube.
 */
export class VectorQuantileDistribution extends FlowDistribution {
  readonly #bytes: Uint8Array;
  readonly #x: Float64Array;

  /** Used by the model's `distribution`. */
  constructor(state: Stored, x: FeaturesLike) {
    const features = toFeatures(state.schema, x);
    super(state, features);
    this.#bytes = state.bytes;
    this.#x = features.data.slice();
  }

  protected override evaluate<Result>(work: (map: FittedMap, x: Float64Array) => Result): Result {
    const bytes = this.#bytes;
    return call(transportKernel, (wasm, { cached }) => {
      const map = cached(bytes, 2 * bytes.length, () => new wasm.FittedMap(bytes));
      return work(map, this.#x);
    });
  }

  /**
   * For a model from `entropicVectorQuantiles`: each outcome's softmax-weighted mean of fixed reference draws.
   * At a small `epsilon` this is just the nearest draw, so regions use the exact `toLatent`.
   */
  entropicRanks(y: Outcomes): Samples {
    const outcomes = toOutcomes("y", y, this);
    return { ...outcomes, data: this.evaluate((map, x) => map.entropicRanks(x, outcomes.data)) };
  }
}

export class VectorQuantileModel extends TrainedNetwork {
  static readonly kind = "vector-quantiles";

  get outputs(): number {
    return this.state.outputs;
  }

  distribution(x: FeaturesLike): VectorQuantileDistribution {
    return new VectorQuantileDistribution(this.state, x);
  }

  /** Each row's mean, row-major. It is an average over 1,024 quantiles, so it is slow for many rows. */
  predict(x: FeaturesLike): Float64Array {
    return this.distribution(x).mean();
  }
}

/** Forests whose leaves keep their training targets, and so predict whole distributions. */

import { type BatchDistribution, type ContinuousDistribution, toProbabilities } from "../../distributions/batch.js";
import { empiricalDistribution } from "../../distributions/empirical.js";
import { kernelDistribution } from "../../distributions/mixture.js";
import type { SparseWeights } from "../../distributions/parameters.js";
import type { Matrix, MatrixLike, VectorLike } from "../../runtime/arrays.js";
import { type FeaturesLike, toFeatures } from "../../runtime/features.js";
import { boolean, integer, number, optional, readOptions } from "../../runtime/options.js";
import { rowKeys } from "../../runtime/random.js";
import { type FitOptions, type QuantileFitOptions, readMultiOutput, readRegression } from "../learner.js";
import { ForestModel } from "./forest.js";
import { type ForestOptions, forestChecks, forestSettings } from "./forest-options.js";
import { fitTrees } from "./tree-model.js";

abstract class WeighingForest extends ForestModel {
  /** The training targets, with each row's weights on them. */
  protected weigh(x: FeaturesLike): { points: Matrix; weights: SparseWeights; keys: Uint32Array } {
    const features = toFeatures(this.state.schema, x);
    const [data, weights] = this.use((model) => [model.points(), model.weights(features.data)] as const);
    const points = { data, rows: data.length / this.outputs, columns: this.outputs };
    return { points, weights, keys: rowKeys(features) };
  }
}

export class QuantileForestModel extends WeighingForest {
  static override readonly kind = "quantile-forest";

  #quantiles(x: FeaturesLike, probabilities: VectorLike, outOfBag: boolean): Matrix {
    const shares = toProbabilities("probabilities", probabilities);
    return this.evaluate(x, (model, data, rows) => ({
      data: model.quantiles(data, shares, outOfBag),
      rows,
      columns: shares.length,
    }));
  }

  /** One column for each probability: the smallest training target whose weighted share reaches it. */
  quantiles(x: FeaturesLike, probabilities: VectorLike): Matrix {
    return this.#quantiles(x, probabilities, false);
  }

  /** As {@link ForestModel.outOfBag}: a training row's quantiles, without its own target or the trees that drew it. */
  outOfBagQuantiles(x: FeaturesLike, probabilities: VectorLike): Matrix {
    return this.#quantiles(x, probabilities, true);
  }

  /** Each tree's own estimate of one quantile, with a column for each tree. */
  treeQuantiles(x: FeaturesLike, probability: number): Matrix {
    const [share, columns] = [number({ min: 0, max: 1 })(probability, "probability"), this.trees];
    return this.evaluate(x, (model, data, rows) => ({ data: model.treeQuantiles(data, share), rows, columns }));
  }

  /** The training targets under each row's weights. It has moments, quantiles, a cdf and draws, but no density. */
  distribution(x: FeaturesLike): BatchDistribution {
    return empiricalDistribution(this.weigh(x));
  }
}

export class DistributionalForestModel extends WeighingForest {
  static override readonly kind = "distributional-forest";

  /** The kernels' standard deviation in each output, in that output's units. */
  get bandwidth(): Float64Array {
    return this.use((model) => model.bandwidths());
  }

  /** Gaussian kernels on the training targets, under each row's weights. */
  distribution(x: FeaturesLike): ContinuousDistribution {
    return kernelDistribution({ ...this.weigh(x), bandwidth: this.bandwidth });
  }
}

export interface QuantileForestOptions extends ForestOptions {
  /** Whether to try one random cut in each column, as `extraTrees` does; false by default. */
  randomCuts?: boolean;
}

/**
 * A forest that gives any quantile (Meinshausen, "Quantile regression forests"). By default 100 bootstrapped
 * trees with at least 5 rows in a leaf try half of the columns at each split.
 * @example
 * quantileForest().fit(x, y).quantiles(fresh, [0.05, 0.95]);
 */
export function quantileForest(options?: QuantileForestOptions): {
  fit(x: FeaturesLike, y: VectorLike, options?: QuantileFitOptions): QuantileForestModel;
} {
  const checks = { ...forestChecks({ leafSize: 5, bootstrap: true }), randomCuts: boolean(false) };
  const settings = { ...readOptions("quantileForest", options, checks), keepsMembers: true };
  return {
    fit(inputs, target, fitting) {
      const training = readRegression(inputs, target, { ...fitting, probabilities: undefined });
      const { rows, columns } = training.x;
      const y = { data: training.y, rows, columns: 1 };
      return new QuantileForestModel(
        fitTrees("forest", { ...training, y }, forestSettings(settings, columns, columns / 2)),
      );
    },
  };
}

export interface DistributionalForestOptions extends ForestOptions {
  /** The random frequencies through which each tree compares distributions; 10 by default. */
  frequencies?: number;
  /** Whether half of a tree's rows choose its splits and the other half fill its leaves; true by default. */
  honest?: boolean;
}

/**
 * A density for one or several outputs, from a forest that splits wherever their joint distribution changes
 * (Ćevid et al., "Distributional random forests"). The kernels' bandwidth is chosen by out-of-bag likelihood.
 * By default 200 trees each draw half of the rows, and leaves hold from 3 to 15 rows, growing with the table.
 * @example
 * distributionalForest().fit(x, pairs).distribution(fresh).sample(100);
 */
export function distributionalForest(options?: DistributionalForestOptions): {
  fit(x: FeaturesLike, y: MatrixLike, options?: FitOptions): DistributionalForestModel;
} {
  const settings = readOptions("distributionalForest", options, {
    ...forestChecks({ trees: 200, leafSize: 15, rowShare: 0.5, bootstrap: false }),
    leafSize: optional(integer({ min: 1 })),
    frequencies: integer({ min: 1, max: 1000 }, 10),
    honest: boolean(true),
  });
  return {
    fit(x, y, fitting) {
      const training = readMultiOutput(x, y, fitting);
      const { rows, columns } = training.x;
      const leafSize = settings.leafSize ?? Math.min(15, Math.max(3, Math.floor(rows / 200)));
      const chosen = { ...settings, leafSize, keepsMembers: true };
      return new DistributionalForestModel(
        fitTrees("forest", training, forestSettings(chosen, columns, Math.sqrt(columns) + 20)),
      );
    },
  };
}

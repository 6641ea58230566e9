import type { MatrixLike, VectorLike } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { checkFields } from "../runtime/options.js";
import { count } from "../runtime/wording.js";
import { ContinuousDistribution, type Keyed } from "./batch.js";
import {
  ownWeights,
  type SparseWeights,
  type Spread,
  sharedWeights,
  toParameter,
  toPositive,
  toScales,
} from "./parameters.js";

export interface MixtureParameters extends Spread, Keyed {
  /** A column for each component. Each row is scaled to sum to 1. */
  weights: MatrixLike;
  /** Components × outputs numbers for each row, one component after another. */
  mean: MatrixLike;
}

/**
 * One mixture of Gaussians for each row, in one or several outputs.
 * @example
 * mixtureDistribution({ weights: [[0.5, 0.5]], mean: [[-2, 2]], deviation: [[1, 1]] }).variance(); // 5
 */
export function mixtureDistribution(parameters: MixtureParameters): ContinuousDistribution {
  checkFields("mixtureDistribution", parameters, ["weights", "mean", "deviation", "cholesky", "covariance", "keys"]);
  const { data, rows, columns } = toParameter("weights", parameters.weights, { sign: "zero or more" });
  const means = toParameter("mean", parameters.mean, { rows });
  const outputs = means.columns / columns;
  if (!Number.isInteger(outputs)) {
    throw invalidInput(`mean has ${count(means.columns, "column")}, which is no multiple of ${columns} components.`);
  }
  const { scales, isFull } = toScales(parameters, means, outputs);
  const weights = ownWeights(rows, columns, data);
  return new ContinuousDistribution(rows, outputs, parameters.keys, (families, selected) =>
    families.mixture(selected.of(means.data), selected.of(scales), outputs, isFull, ...selected.weights(weights)),
  );
}

export interface KernelParameters extends Keyed {
  /** The kernels' centers, which all rows share: a vector for one output, or a matrix. */
  points: MatrixLike;
  /** Each row's weights on the points. Each row is scaled to sum to 1. */
  weights: MatrixLike | SparseWeights;
  /** The kernels' standard deviation: one number, or one for each output. */
  bandwidth: number | VectorLike;
}

/**
 * Gaussian kernel densities on shared points, such as training targets weighted by a forest or by neighbors.
 * @example
 * kernelDistribution({ points: [1, 2, 6], weights: { starts: [0, 2], indices: [0, 2] }, bandwidth: 0.5 }).mean(); // 3.5
 */
export function kernelDistribution(parameters: KernelParameters): ContinuousDistribution {
  checkFields("kernelDistribution", parameters, ["points", "weights", "bandwidth", "keys"]);
  const points = toParameter("points", parameters.points);
  const bandwidths = toPositive("bandwidth", parameters.bandwidth, points.columns);
  const weights = sharedWeights(parameters.weights, points.rows);
  return new ContinuousDistribution(weights[0].length - 1, points.columns, parameters.keys, (families, selected) =>
    families.mixture(points.data, bandwidths, points.columns, false, ...selected.weights(weights)),
  );
}

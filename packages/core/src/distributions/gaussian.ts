import type { Matrix, MatrixLike, VectorLike } from "../runtime/arrays.js";
import { call } from "../runtime/kernel.js";
import { checkFields } from "../runtime/options.js";
import { distributionsKernel } from "../wasm/distributions.js";
import { ContinuousDistribution, type Keyed } from "./batch.js";
import type { HasLatent, Outcomes, Samples } from "./distribution.js";
import { toOutcomes } from "./outcomes.js";
import { type Spread, toParameter, toScales } from "./parameters.js";

export interface GaussianParameters extends Spread, Keyed {
  /** A vector for one output, or a matrix with a column for each. */
  mean: MatrixLike;
}

/** Gaussians, whose latent map takes away the mean and divides by the Cholesky factor. */
export class GaussianDistribution extends ContinuousDistribution implements HasLatent {
  readonly #parameters: readonly [means: Float64Array, scales: Float64Array, outputs: number, isFull: boolean];

  /** Used by {@link gaussianDistribution}. */
  constructor(means: Matrix, scales: Float64Array, isFull: boolean, keys: unknown) {
    const parameters = [means.data, scales, means.columns, isFull] as const;
    super(means.rows, means.columns, keys, (families) => families.gaussian(...parameters));
    this.#parameters = parameters;
  }

  override takeRows(indices: VectorLike): GaussianDistribution {
    const [[means, scales, , isFull], [rows, columns, keys, , selected]] = [this.#parameters, this.narrow(indices)];
    return new GaussianDistribution({ data: selected.of(means), rows, columns }, selected.of(scales), isFull, keys);
  }

  #map(values: Samples, inverse: boolean): Samples {
    const data = call(distributionsKernel, (wasm) => wasm.mapLatent(...this.#parameters, values.data, inverse));
    return { ...values, data };
  }

  /** Each row's lower triangular factor of the covariance: outputs × outputs numbers, row-major. */
  cholesky(): Matrix {
    const [, scales, outputs, isFull] = this.#parameters;
    const data = isFull ? scales.slice() : new Float64Array(scales.length * outputs);
    for (let i = 0; !isFull && i < scales.length; i++) data[i * outputs + (i % outputs)] = scales[i];
    return { data, rows: this.rows, columns: outputs * outputs };
  }

  toLatent(y: Outcomes): Samples {
    return this.#map(toOutcomes("y", y, this), false);
  }

  fromLatent(z: Outcomes): Samples {
    return this.#map(toOutcomes("z", z, this), true);
  }
}

/**
 * One Gaussian for each row, in one or several outputs.
 * @example
 * gaussianDistribution({ mean: [0, 10], deviation: [1, 2] }).quantile(0.975); // 1.96, 13.92
 * gaussianDistribution({ mean: [[0, 0]], covariance: [[1, 0.5, 0.5, 1]] }).sample(100);
 */
export function gaussianDistribution(parameters: GaussianParameters): GaussianDistribution {
  checkFields("gaussianDistribution", parameters, ["mean", "deviation", "cholesky", "covariance", "keys"]);
  const means = toParameter("mean", parameters.mean);
  const { scales, isFull } = toScales(parameters, means, means.columns);
  return new GaussianDistribution(means, scales, isFull, parameters.keys);
}

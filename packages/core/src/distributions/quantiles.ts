import type { MatrixLike, VectorLike } from "../runtime/arrays.js";
import { checkFields } from "../runtime/options.js";
import { ContinuousDistribution, type Keyed, toProbabilities } from "./batch.js";
import { toParameter } from "./parameters.js";

export interface QuantileParameters extends Keyed {
  /** At least two, rising. */
  probabilities: VectorLike;
  /** A column for each probability. Quantiles that cross are sorted. */
  quantiles: MatrixLike;
}

/**
 * Distributions through a few quantiles: uniform between them, with exponential tails that continue the outer
 * pieces' density. Probabilities of 0 and 1 leave no tail. Equal quantiles make an atom, of infinite density.
 * @example
 * quantileDistribution({ probabilities: [0.1, 0.5, 0.9], quantiles: [[1, 2, 5]] }).cdf([3.5]); // 0.7
 */
export function quantileDistribution(parameters: QuantileParameters): ContinuousDistribution {
  checkFields("quantileDistribution", parameters, ["probabilities", "quantiles", "keys"]);
  const probabilities = toProbabilities("probabilities", parameters.probabilities).slice();
  const { data, rows } = toParameter("quantiles", parameters.quantiles, { columns: probabilities.length });
  return new ContinuousDistribution(rows, 1, parameters.keys, (families, selected) =>
    families.throughQuantiles(probabilities, selected.of(data)),
  );
}

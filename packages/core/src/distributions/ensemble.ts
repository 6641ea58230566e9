/** Predictions of many members, and how much of their variance is noise and how much is lack of data. */

import { checkList, checkNotEmpty, type Matrix, type MatrixLike, NO_NUMBERS } from "../runtime/arrays.js";
import { checkFields } from "../runtime/options.js";
import { ContinuousDistribution, type Keyed } from "./batch.js";
import { type HasMoments, requireCapability } from "./distribution.js";
import { empiricalDistribution } from "./empirical.js";
import { stackMembers } from "./members.js";
import { ownWeights, toParameter, toPositive } from "./parameters.js";

/** The two parts of a predictive variance, which add up to it. */
export interface VarianceSplit {
  /** Noise, which more rows would not remove. */
  readonly aleatoric: Float64Array;
  /** Doubt about the mean, which comes from lack of data. */
  readonly epistemic: Float64Array;
}

function split(means: Matrix, variances: Matrix): VarianceSplit {
  return {
    aleatoric: empiricalDistribution({ samples: variances }).mean(),
    epistemic: empiricalDistribution({ samples: means }).variance(),
  };
}

/**
 * Splits the variance of an equal mixture of any distributions into the mean of their variances and the variance
 * of their means. The latter divides by the number of members, which makes the sum exact.
 * @example
 * varianceSplit([0, 4].map((mean) => gaussianDistribution({ mean: [mean], deviation: 1 }))); // 1 and 4
 */
export function varianceSplit(members: readonly HasMoments[]): VarianceSplit {
  checkList("members", members);
  checkNotEmpty("members", members.length);
  for (const member of members) requireCapability("varianceSplit", member, "mean");
  const size = members[0].rows * members[0].outputs;
  return split(
    stackMembers(members, size, (member) => member.mean()),
    stackMembers(members, size, (member) => member.variance()),
  );
}

export interface EnsembleParameters extends Keyed {
  /** A column for each member. */
  mean: MatrixLike;
  /** Laid out as `mean` is, or one number for all. */
  deviation: number | MatrixLike;
}

/** An equal mixture of the members' Gaussians. */
export class EnsembleDistribution extends ContinuousDistribution {
  readonly #means: Matrix;
  readonly #deviations: Float64Array;

  /** Used by {@link ensembleDistribution}. */
  constructor(means: Matrix, deviations: Float64Array, keys?: unknown) {
    const weights = ownWeights(means.rows, means.columns, NO_NUMBERS);
    super(means.rows, 1, keys, (families, selected) =>
      families.mixture(selected.of(means.data), selected.of(deviations), 1, false, ...selected.weights(weights)),
    );
    this.#means = means;
    this.#deviations = deviations;
  }

  varianceSplit(): VarianceSplit {
    return split(this.#means, { ...this.#means, data: this.#deviations.map((deviation) => deviation ** 2) });
  }
}

/**
 * The predictive distribution of an ensemble, of dropout passes or of posterior draws. It mixes the members'
 * densities; averaging their deviations or quantiles would hide their disagreement.
 * @example
 * ensembleDistribution({ mean: [[0, 4]], deviation: 1 }).varianceSplit(); // aleatoric 1, epistemic 4
 */
export function ensembleDistribution(parameters: EnsembleParameters): EnsembleDistribution {
  checkFields("ensembleDistribution", parameters, ["mean", "deviation", "keys"]);
  const means = toParameter("mean", parameters.mean);
  const deviations = toPositive("deviation", parameters.deviation, means.rows, means.columns);
  return new EnsembleDistribution(means, deviations, parameters.keys);
}

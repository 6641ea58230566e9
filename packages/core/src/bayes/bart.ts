import { type BatchDistribution, ContinuousDistribution } from "../distributions/batch.js";
import { empiricalDistribution } from "../distributions/empirical.js";
import { EnsembleDistribution, type VarianceSplit } from "../distributions/ensemble.js";
import { type FitOptions, readRegression } from "../learners/learner.js";
import type { Matrix, VectorLike } from "../runtime/arrays.js";
import { invalidOption } from "../runtime/errors.js";
import { type FeaturesLike, type Schema, toFeatures } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import { call, type Kernel } from "../runtime/kernel.js";
import { boolean, integer, number, oneOf, readOptions, seed } from "../runtime/options.js";
import { bayesKernel } from "../wasm/bayes.js";

type Draws = InstanceType<(typeof bayesKernel extends Kernel<infer Exports> ? Exports : never)["Bart"]>;

export interface BartOptions {
  /** 200 by default. */
  trees?: number;
  /** Trees whose product lets the Gaussian noise vary with the inputs; 40 is usual. By default 0: constant noise. */
  varianceTrees?: number;
  /** `"gamma"` is for positive targets whose spread is proportional to their mean; `"gaussian"` by default. */
  likelihood?: "gaussian" | "gamma";
  /** The draws kept from each chain; 1000 by default. */
  draws?: number;
  /** The sweeps discarded at the start of each chain; 250 by default. */
  burnIn?: number;
  /** 1 by default. */
  chains?: number;
  /** A node at depth d splits with prior probability `splitProbability / (1 + d) ** depthPenalty`; 0.95 and 2. */
  splitProbability?: number;
  /** How fast the chance of a split falls with depth; 2 by default. A smaller one makes deeper trees. */
  depthPenalty?: number;
  /** How many prior standard deviations of the mean span half the range of the targets; 2 by default. */
  shrinkage?: number;
  /** The degrees of freedom of the Gaussian noise's inverse-χ² prior; 3 by default. */
  noiseDegrees?: number;
  /** The prior probability that the noise is less than least squares finds it; 0.9 by default. */
  noiseQuantile?: number;
  /** Switches the likelihood off, to show what the prior alone believes. */
  priorOnly?: boolean;
  seed?: number;
}

export class BartModel extends Fitted<{ schema: Schema; bytes: Uint8Array; likelihood: "gaussian" | "gamma" }> {
  static readonly kind = "bart";

  #open<Result>(work: (draws: Draws) => Result): Result {
    const { bytes } = this.state;
    return call(bayesKernel, (wasm, { cached }) => work(cached(bytes, 3 * bytes.length, () => new wasm.Bart(bytes))));
  }

  /** The share of all splits that use each input column. */
  importance(): Float64Array {
    return this.#open((draws) => draws.importance());
  }

  /** The shares of the drawn trees that have 1, 2, 3 and more leaves, in that order. */
  get leafShares(): Float64Array {
    return this.#open((draws) => draws.leafShares());
  }

  /** The posterior mean. */
  predict(x: FeaturesLike): Float64Array {
    const { data } = toFeatures(this.state.schema, x);
    return this.#open((draws) => draws.predict(data));
  }

  /** The outcome's mean and standard deviation under each draw: a column for each, one chain after another. */
  draws(x: FeaturesLike): { mean: Matrix; deviation: Matrix } {
    const { data, rows } = toFeatures(this.state.schema, x);
    const { mean, deviation, columns } = this.#open((draws) => draws.posterior(data));
    return { mean: { data: mean, rows, columns }, deviation: { data: deviation, rows, columns } };
  }

  /** Of a new outcome: the mixture of the draws' own laws, so its tails reach beyond any sample. */
  distribution(x: FeaturesLike): ContinuousDistribution {
    const { mean, deviation } = this.draws(x);
    if (this.state.likelihood === "gaussian") return new EnsembleDistribution(mean, deviation.data);
    return new ContinuousDistribution(mean.rows, 1, undefined, (families, selected) =>
      families.gamma(selected.of(mean.data), selected.of(deviation.data), mean.columns),
    );
  }

  /** Of the regression function, without the noise. */
  meanDistribution(x: FeaturesLike): BatchDistribution {
    return empiricalDistribution({ samples: this.draws(x).mean });
  }

  varianceSplit(x: FeaturesLike): VarianceSplit {
    const { mean, deviation } = this.draws(x);
    return new EnsembleDistribution(mean, deviation.data).varianceSplit();
  }
}

/**
 * Chipman, George and McCulloch, "BART: Bayesian additive regression trees": a sum of small trees, sampled by
 * Markov chain Monte Carlo. `varianceTrees` follows Pratola and others, "Heteroscedastic BART via multiplicative
 * regression trees". A row of weight 2 counts as two rows in the likelihood.
 * @example
 * bart({ varianceTrees: 40 }).fit(x, y).distribution(fresh).quantiles([0.05, 0.95]);
 */
export function bart(options?: BartOptions): { fit(x: FeaturesLike, y: VectorLike, options?: FitOptions): BartModel } {
  const settings = readOptions("bart", options, {
    trees: integer({ min: 1, max: 10_000 }, 200),
    varianceTrees: integer({ min: 0, max: 10_000 }, 0),
    likelihood: oneOf(["gaussian", "gamma"], "gaussian"),
    draws: integer({ min: 1 }, 1000),
    burnIn: integer({ min: 0, max: 1_000_000 }, 250),
    chains: integer({ min: 1, max: 100 }, 1),
    splitProbability: number({ min: 0, below: 1 }, 0.95),
    depthPenalty: number({ min: 0 }, 2),
    shrinkage: number({ min: 0.1, max: 1000 }, 2),
    noiseDegrees: number({ above: 2, max: 10_000 }, 3),
    noiseQuantile: number({ above: 0, below: 1 }, 0.9),
    priorOnly: boolean(false),
    seed,
  });
  const { likelihood } = settings;
  if (likelihood === "gamma" && settings.varianceTrees > 0) {
    throw invalidOption("The gamma likelihood ties the spread to the mean, so it takes no varianceTrees.");
  }
  return {
    fit(x, y, fitting) {
      const { x: features, y: targets, weight, schema, ...run } = readRegression(x, y, fitting);
      const seeded = { ...settings, seed: run.seed ?? settings.seed };
      const bytes = call(bayesKernel, (wasm, { progress }) =>
        wasm.fitBart(features.data, features.categories, targets, weight, seeded, progress(run.progress)),
      );
      return new BartModel({ schema, bytes, likelihood });
    },
  };
}

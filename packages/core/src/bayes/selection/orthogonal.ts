import type { ContinuousDistribution } from "../../distributions/batch.js";
import { mixtureDistribution } from "../../distributions/mixture.js";
import { checkNotEmpty, toCheckedVector, type VectorLike } from "../../runtime/arrays.js";
import type { Bounds } from "../../runtime/bounds.js";
import type { Warning } from "../../runtime/errors.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { integer, number, readOptions } from "../../runtime/options.js";
import { selectionGuarantee } from "./methods.js";
import {
  checkWidths,
  type InclusionPrior,
  type PredictorVerdict,
  type PriorBox,
  type SpikeAndSlabOptions,
  spikeAndSlabChecks,
  toPrior,
  verdictOf,
} from "./priors.js";

export interface OrthogonalSelectionOptions extends SpikeAndSlabOptions {
  /** The number of rows. X'X must be this many times the identity. */
  rows: number;
  /** The known variance of the noise. */
  noiseVariance: number;
}

export interface OrthogonalVerdict extends PredictorVerdict {
  /** The posterior odds that it matters. */
  readonly odds: Bounds;
  /** The posterior variance of its slope. */
  readonly variance: Bounds;
  /** It would be inactive with an estimate of smaller size; 0 if it never would. */
  readonly inactiveBelow: number;
  /** It would be active with an estimate of larger size. */
  readonly activeAbove: number;
}

interface OrthogonalState {
  readonly estimates: Float64Array;
  readonly prior: PriorBox;
  readonly rows: number;
  readonly noiseVariance: number;
  readonly spike: number;
  readonly slab: number;
}

const logit = (probability: number): number => Math.log(probability / (1 - probability));
const sigmoid = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));
const rangeOf = (values: number[]): Bounds => ({ lower: Math.min(...values), upper: Math.max(...values) });

/** Made by {@link selectOrthogonal}. Pairs of numbers here are the spike's and the slab's. */
export class OrthogonalSelection extends Fitted<OrthogonalState> {
  static readonly kind = "orthogonal-selection";

  get guarantee(): Guarantee {
    return selectionGuarantee("orthogonal");
  }

  get warnings(): readonly Warning[] {
    return [];
  }

  /** In the order of the estimates. */
  get predictors(): OrthogonalVerdict[] {
    const { estimates, prior } = this.state;
    const { shrinkage, variances, penalty, gain } = this.#conjugate();
    const threshold = (end: number): number => Math.sqrt(Math.max(0, (penalty - logit(end)) / gain));
    return Array.from(estimates, (estimate, j) => {
      const logOdds = [prior.lower[j], prior.upper[j]].map((end) => logit(end) + gain * estimate ** 2 - penalty);
      const inclusion = rangeOf(logOdds.map(sigmoid));
      const ends = [inclusion.lower, inclusion.upper];
      const [gap, widening] = [(shrinkage[1] - shrinkage[0]) * estimate, variances[1] - variances[0]];
      // The variance is a concave quadratic in the inclusion probability, so it can peak between the ends.
      const peak = Math.min(Math.max(0.5 + (gap === 0 ? 1 : widening / (2 * gap ** 2)), ends[0]), ends[1]);
      const variance = (share: number): number => variances[0] + share * (widening + (1 - share) * gap ** 2);
      return {
        verdict: verdictOf(inclusion),
        inclusion,
        odds: rangeOf(logOdds.map(Math.exp)),
        mean: rangeOf(ends.map((share) => shrinkage[0] * estimate + share * gap)),
        variance: rangeOf([...ends, peak].map(variance)),
        inactiveBelow: threshold(prior.upper[j]),
        activeAbove: threshold(prior.lower[j]),
      };
    });
  }

  /** Under one prior: the inclusion probabilities, and the slopes' distributions, a row for each predictor. */
  posterior(prior: InclusionPrior): { inclusion: Float64Array; distribution: ContinuousDistribution } {
    const { estimates } = this.state;
    const { shrinkage, variances, penalty, gain } = this.#conjugate();
    const logOdds = toPrior("prior", prior, estimates.length).map(
      (p, j) => logit(p) + gain * estimates[j] ** 2 - penalty,
    );
    const distribution = mixtureDistribution({
      weights: logOdds.map((value) => [sigmoid(-value), sigmoid(value)]),
      mean: Array.from(estimates, (estimate) => shrinkage.map((share) => share * estimate)),
      deviation: logOdds.map(() => variances.map(Math.sqrt)),
    });
    return { inclusion: Float64Array.from(logOdds, sigmoid), distribution };
  }

  /** The slopes' distributions before the data, a row for each predictor. */
  priorDistribution(prior: InclusionPrior): ContinuousDistribution {
    const { estimates, spike, slab, noiseVariance } = this.state;
    const shares = toPrior("prior", prior, estimates.length);
    return mixtureDistribution({
      weights: shares.map((share) => [1 - share, share]),
      mean: shares.map(() => [0, 0]),
      deviation: shares.map(() => [spike, slab].map((width) => width * Math.sqrt(noiseVariance))),
    });
  }

  /** The log Bayes factor for the slab is `gain` times the squared estimate, less `penalty`. */
  #conjugate(): { shrinkage: number[]; variances: number[]; penalty: number; gain: number } {
    const { rows, noiseVariance, spike, slab } = this.state;
    const [narrow, wide] = [rows * spike ** 2, rows * slab ** 2];
    const shrinkage = [narrow / (1 + narrow), wide / (1 + wide)];
    return {
      shrinkage,
      variances: shrinkage.map((share) => (share * noiseVariance) / rows),
      penalty: (Math.log1p(wide) - Math.log1p(narrow)) / 2,
      gain: (rows * (wide - narrow)) / (2 * noiseVariance * (1 + narrow) * (1 + wide)),
    };
  }
}

/**
 * The closed form of `selectVariables` for an orthogonal design and known noise, from the least-squares estimates of
 * the slopes (Basu, Troffaes and Einbeck, "A robust Bayesian analysis of variable selection under prior ignorance").
 * @example
 * selectOrthogonal([0.1, 0.3, 0.6], { rows: 100, noiseVariance: 1 }).predictors.map(({ verdict }) => verdict);
 * // ["inactive", "indeterminate", "active"]
 */
export function selectOrthogonal(estimates: VectorLike, options: OrthogonalSelectionOptions): OrthogonalSelection {
  const own = toCheckedVector("estimates", estimates, undefined, "within ±1e100", (value) => Math.abs(value) <= 1e100);
  checkNotEmpty("estimates", own.length);
  const settings = readOptions("selectOrthogonal", options, {
    ...spikeAndSlabChecks(own.length),
    rows: integer({ min: 1 }),
    noiseVariance: number({ min: 1e-50, max: 1e50 }),
  });
  checkWidths(settings);
  return new OrthogonalSelection({ ...settings, estimates: own.slice() });
}

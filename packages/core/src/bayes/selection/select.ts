import type { VectorLike } from "../../runtime/arrays.js";
import { invalidOption, type Warning } from "../../runtime/errors.js";
import type { FeaturesLike } from "../../runtime/features.js";
import { call } from "../../runtime/kernel.js";
import { boolean, integer, number, oneOf, optional, readOptions, seed } from "../../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../../runtime/progress.js";
import { robustKernel } from "../../wasm/robust.js";
import type { SelectionMethod } from "./methods.js";
import { readPredictors } from "./predictors.js";
import { checkWidths, type SpikeAndSlabOptions, spikeAndSlabChecks } from "./priors.js";
import { VariableSelection } from "./selection.js";

export interface SelectionOptions extends SpikeAndSlabOptions, ProgressOptions {
  /** Whether all predictors share one unknown prior probability; false by default. */
  tied?: boolean;
  /**
   * `"exact"` lists all models, and takes at most 20 predictors. It is the default up to 15, and `"collapsed-gibbs"`
   * beyond. `"gibbs"` is the published sampler, which does not mix under a narrow spike.
   */
  method?: SelectionMethod;
  /** Whether `spike` and `slab` refer to predictors of unit variance; true by default. They are always centered. */
  standardize?: boolean;
  /** The shape of the noise variance's inverse gamma prior; 1e-5 by default. */
  noiseShape?: number;
  /** Its scale; by default 1e-5 times the target's variance. */
  noiseScale?: number;
  /** Sweeps kept from each chain; 2,000 by default. */
  draws?: number;
  /** Sweeps dropped before them; 200 by default. */
  burnIn?: number;
  /** Priors tried between the lowest and the highest; 5 by default, or 9 if `tied`. */
  grid?: number;
  /** The most corners of the box at which a sampler runs a further chain; 20 by default. */
  corners?: number;
  /** The strength of the beta prior on inclusion rates; 1 by default. It changes `"gibbs"`'s path, not its limit. */
  concentration?: number;
  seed?: number;
}

const MOST_LISTED_BY_DEFAULT = 15;
const MOST_DISAGREEMENT = 0.1;

function mixingWarnings(disagreement: number, method: SelectionMethod): Warning[] {
  if (disagreement <= MOST_DISAGREEMENT) return [];
  const finding = `Chains from the empty and the full model differ by ${disagreement.toFixed(2)} in a probability.`;
  const advice = method === "gibbs" ? 'Use the method "collapsed-gibbs".' : "Ask for more draws.";
  return [{ code: "not-converged", message: `${finding} ${advice}` }];
}

/**
 * Says which predictors matter whatever the prior, which do not, and for which it depends: spike-and-slab regression
 * over a set of priors (Basu, Troffaes and Einbeck, "A robust Bayesian analysis of variable selection under prior
 * ignorance"). The source misprints the prior precision; here it is one over the prior variance.
 * @example
 * selectVariables(x, y, { prior: { lower: 0.2, upper: 0.5 } }).predictors[0].verdict; // "active"
 */
export function selectVariables(x: FeaturesLike, y: VectorLike, options?: SelectionOptions): VariableSelection {
  const data = readPredictors(x, y);
  const { columns } = data.x;
  const { prior, tied, ...settings } = readOptions("selectVariables", options, {
    ...spikeAndSlabChecks(columns),
    tied: boolean(false),
    method: oneOf(
      ["exact", "collapsed-gibbs", "gibbs"],
      columns > MOST_LISTED_BY_DEFAULT ? "collapsed-gibbs" : "exact",
    ),
    standardize: boolean(true),
    noiseShape: number({ min: 0, max: 1e12 }, 1e-5),
    noiseScale: optional(number({ above: 0 })),
    draws: integer({ min: 1, max: 1e7 }, 2000),
    burnIn: integer({ min: 0, max: 1e7 }, 200),
    grid: integer({ min: 2, max: 1000 }, options?.tied ? 9 : 5),
    corners: integer({ min: 0, max: 2000 }, 20),
    concentration: number({ min: 1e-3, max: 1e9 }, 1),
    seed,
    ...progressChecks(),
  });
  checkWidths(settings);
  if (tied && [prior.lower, prior.upper].some((end) => end.some((value) => value !== end[0]))) {
    throw invalidOption("A tied prior needs the same interval for every predictor.");
  }
  const found = call(robustKernel, (wasm, { progress }) =>
    wasm.selectVariables(data.x.data, columns, data.y, { ...prior, tied }, settings, progress(settings)),
  );
  const { method } = settings;
  const warnings = mixingWarnings(found.disagreement, method);
  return new VariableSelection({ ...found, schema: data.schema, method, tied, warnings });
}

import { invalidOption } from "../../runtime/errors.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { number, oneOf, optional, type Range, readOptions, type Settings } from "../../runtime/options.js";
import { type ClassPrior, classPriors, toPriorCounts } from "./class-priors.js";
import { PreciseClassifier } from "./classifier.js";
import { type BinningOptions, binningChecks, toBinning } from "./discretizer.js";
import { type PreciseLearner, type Recipe, toLearner } from "./recipe.js";

/** A Dirichlet prior, as imaginary rows. Give one of the two. */
export interface PriorOptions {
  /** The count added to every cell of every table; 1 by default. */
  smoothing?: number;
  /** A total count to spread evenly over each table instead. */
  priorStrength?: number;
}

export interface NaiveBayesOptions extends PriorOptions, BinningOptions {
  /** `"skip"`, the default, takes gaps to be missing at random. `"category"` treats a gap as one more value. */
  gaps?: "skip" | "category";
  /** How `priorStrength` (then 1 by default) divides among the classes and their values, if not evenly. */
  prior?: readonly ClassPrior[];
}

/** Prior counts beyond these would vanish or overflow in rounding. */
export const PRIOR_COUNTS: Range = { min: 1e-9, max: 1e9 };

export const ONE_PRIOR: Guarantee = {
  kind: "heuristic",
  assumption: "One model and one prior give the most probable class; nothing is promised of how often it is right.",
};

export function priorChecks(smoothing = PRIOR_COUNTS) {
  return { smoothing: optional(number(smoothing)), priorStrength: optional(number(PRIOR_COUNTS)) };
}

export function toPrior({ smoothing, priorStrength }: PriorOptions): PriorOptions {
  if (priorStrength === undefined) return { smoothing: smoothing ?? 1 };
  if (smoothing !== undefined) throw invalidOption("Give smoothing or priorStrength, but not both.");
  return { priorStrength };
}

export function naiveBayesChecks() {
  return {
    ...priorChecks({ ...PRIOR_COUNTS, min: 0 }),
    prior: optional(classPriors()),
    gaps: oneOf(["skip", "category"], "skip"),
    ...binningChecks(),
  };
}

export function naiveBayesRecipe(settings: Settings<ReturnType<typeof naiveBayesChecks>>): Recipe<PreciseClassifier> {
  const { prior, priorStrength = 1 } = settings;
  if (prior && (settings.smoothing !== undefined || settings.gaps === "category")) {
    throw invalidOption('prior divides up priorStrength and skips gaps, so leave out smoothing and gaps: "category".');
  }
  const naiveBayes = toPrior(settings);
  return {
    model: PreciseClassifier,
    guarantee: ONE_PRIOR,
    binning: toBinning(settings),
    gaps: settings.gaps,
    method: (examples) => (prior ? { naiveBayesUnder: toPriorCounts(prior, priorStrength, examples) } : { naiveBayes }),
  };
}

/**
 * Naive Bayes on categories and binned numbers. With `prior`, it is the posterior under any one of the priors that
 * `naiveCredal` ranges over.
 * @example
 * naiveBayes().fit([{ sky: "sun" }, { sky: "rain" }], ["dry", "wet"]).predict([{ sky: "sun" }]); // ["dry"]
 */
export function naiveBayes(options?: NaiveBayesOptions): PreciseLearner {
  return toLearner(naiveBayesRecipe(readOptions("naiveBayes", options, naiveBayesChecks())));
}

/** Sets of priors on which predictors matter, and the verdicts that they lead to. */

import { isList, type VectorLike } from "../../runtime/arrays.js";
import type { Bounds } from "../../runtime/bounds.js";
import { invalidOption } from "../../runtime/errors.js";
import { type Check, isObject, listOf, number, readOptions } from "../../runtime/options.js";
import { count } from "../../runtime/wording.js";

/** The prior probability that a predictor matters: one for all predictors, or one for each. */
export type InclusionPrior = number | VectorLike;

/** Every prior between two ends. */
export interface InclusionPriors {
  readonly lower: InclusionPrior;
  readonly upper: InclusionPrior;
}

/** `"active"` or `"inactive"` if all priors of the set agree, and `"indeterminate"` if they do not. */
export type Verdict = "active" | "inactive" | "indeterminate";

/** What the data say about one predictor. */
export interface PredictorVerdict {
  readonly verdict: Verdict;
  /** The posterior probability that it matters. */
  readonly inclusion: Bounds;
  /** The posterior mean of its slope, in the data's own units. */
  readonly mean: Bounds;
}

export interface SpikeAndSlabOptions {
  /** From 0.1 to 0.9 by default. A single prior gives ordinary spike-and-slab regression. */
  prior?: InclusionPriors | InclusionPrior;
  /** The prior deviation of a slope that does not matter, in noise deviations; 1e-6 by default. */
  spike?: number;
  /** The same for a slope that matters; 5 by default. With an elicited prior, the source uses 1. */
  slab?: number;
}

export interface PriorBox {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export function toPrior(name: string, value: unknown, predictors: number): number[] {
  const probability = number({ min: 1e-9, max: 1 - 1e-9 });
  if (!isList(value)) return new Array(predictors).fill(probability(value, name));
  if (value.length !== predictors) {
    throw invalidOption(
      `${name} has ${count(value.length, "entry", "entries")} for ${count(predictors, "predictor")}.`,
    );
  }
  return [...listOf(probability)(value, name)];
}

function toPriorBox(name: string, value: unknown, predictors: number): PriorBox {
  if (!isObject(value)) return { lower: toPrior(name, value, predictors), upper: toPrior(name, value, predictors) };
  const end: Check<number[]> = (given, key) => toPrior(`${name}.${key}`, given, predictors);
  const { lower, upper } = readOptions(name, value, { lower: end, upper: end });
  const crossed = lower.findIndex((low, predictor) => low > upper[predictor]);
  if (crossed >= 0) throw invalidOption(`${name}.lower exceeds ${name}.upper for predictor ${crossed}.`);
  return { lower, upper };
}

export function spikeAndSlabChecks(predictors: number) {
  return {
    prior: (value: unknown, name: string) => toPriorBox(name, value ?? { lower: 0.1, upper: 0.9 }, predictors),
    spike: number({ min: 1e-50, max: 1e50 }, 1e-6),
    slab: number({ above: 0, max: 1e50 }, 5),
  };
}

export function checkWidths({ spike, slab }: { spike: number; slab: number }): void {
  if (slab <= spike) throw invalidOption(`slab must exceed spike, but they are ${slab} and ${spike}.`);
}

export function verdictOf({ lower, upper }: Bounds): Verdict {
  return lower > 0.5 ? "active" : upper < 0.5 ? "inactive" : "indeterminate";
}

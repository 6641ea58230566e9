import {
  checkNotEmpty,
  type MatrixLike,
  toMatrix,
  toVector,
  toWeights,
  type VectorLike,
} from "../../runtime/arrays.js";
import { invalidInput, invalidOption, type Warning } from "../../runtime/errors.js";
import { call } from "../../runtime/kernel.js";
import type { Label } from "../../runtime/labels.js";
import { integer, listOf, number, oneOf, optional, readOptions, seed } from "../../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../../runtime/progress.js";
import { showList } from "../../runtime/wording.js";
import { robustKernel } from "../../wasm/robust.js";
import type { ClassifierFitOptions } from "../learner.js";
import { FuzzyMixture } from "./model.js";
import { type FuzzyLabels, readPossibilities } from "./possibilities.js";
import { type FuzzyRows, readFuzzyRows } from "./rows.js";

/** A normal-inverse-Wishart prior on one component. */
export interface ComponentPrior {
  readonly mean: VectorLike;
  /** How many rows the mean is worth. */
  readonly strength: number;
  /** The inverse Wishart's degrees of freedom. */
  readonly degrees: number;
  /** Its scale matrix: about `degrees` times the expected covariance. */
  readonly scale: MatrixLike;
}

export interface FuzzyQdaOptions {
  /** By default the closed form for Gaussian rows, and Monte Carlo for the others. */
  method?: "closed-form" | "monte-carlo";
  /** Points drawn once from each row's membership, for Monte Carlo; 200 by default. */
  draws?: number;
  /** The form of the components' covariances; `"full"` by default. */
  covariance?: "full" | "diagonal" | "spherical" | "shared";
  /** One for each class, in order. The fit is then the posterior mode. */
  prior?: readonly ComponentPrior[];
  /** The share of each column's variance that is added to the covariances' diagonals; 1e-6 by default. */
  covarianceFloor?: number;
  /** The possibility of the classes that a label rules out; 0 by default. */
  doubt?: number;
  /** Runs from different starts, of which the best is kept; 5 by default, or 1 if every class is certain. */
  restarts?: number;
  /** The most steps of one run; 500 by default. */
  iterations?: number;
  /** A run stops when a step gains less than this share of its objective; 1e-5 by default. */
  tolerance?: number;
  seed?: number;
}

export interface FuzzyMixtureOptions<L extends Label = Label> extends FuzzyQdaOptions, FuzzyLabels<L>, ProgressOptions {
  weight?: VectorLike;
}

export interface FuzzyQdaLearner {
  fit<L extends Label>(
    x: FuzzyRows,
    y: ArrayLike<L | null | undefined>,
    options?: ClassifierFitOptions<L>,
  ): FuzzyMixture<L>;
}

const FEWEST_EFFECTIVE_DRAWS = 10;
const readLater = (value: unknown): unknown => value;

function readPrior(value: unknown, name: string) {
  return readOptions(name, value, {
    mean: (mean) => [...toVector(`${name}.mean`, mean)],
    strength: number({ min: 0, max: 1e100 }),
    degrees: number({ min: 0, max: 1e100 }),
    scale: (scale) => [...toMatrix(`${name}.scale`, scale).data],
  });
}

function sharedChecks() {
  return {
    method: optional(oneOf(["closed-form", "monte-carlo"])),
    draws: integer({ min: 1, max: 1e6 }, 200),
    covariance: oneOf(["full", "diagonal", "spherical", "shared"], "full"),
    prior: listOf(readPrior, []),
    covarianceFloor: number({ min: 0, max: 1e6 }, 1e-6),
    doubt: number({ min: 0, max: 1 }, 0),
    restarts: integer({ min: 1, max: 10_000 }, 5),
    iterations: integer({ min: 0, max: 1e6 }, 500),
    tolerance: number({ min: 0 }, 1e-5),
    seed,
  };
}

function fitWarnings(converged: boolean, effectiveDraws: number | undefined, empty: readonly Label[]): Warning[] {
  const warnings: Warning[] = [];
  if (!converged) {
    const advice = "Allow more iterations, or give a prior if the values are vague rather than noisy.";
    warnings.push({ code: "not-converged", message: `The fit stopped before it converged. ${advice}` });
  }
  if (effectiveDraws !== undefined && effectiveDraws < FEWEST_EFFECTIVE_DRAWS) {
    const message = `Only ${effectiveDraws.toFixed(1)} of a row's draws count on average. Use more draws.`;
    warnings.push({ code: "few-effective-draws", message });
  }
  if (empty.length > 0) warnings.push({ code: "empty-component", message: `No row belongs to ${showList(empty)}.` });
  return warnings;
}

/**
 * Fits a Gaussian mixture to rows whose values are fuzzy numbers and whose labels are absent, partial or doubtful
 * (Quost and Denœux, "Clustering and classification of fuzzy data using the fuzzy EM algorithm"). Exact values give
 * ordinary EM.
 * @example
 * fuzzyMixture({ center: [-2, 2], deviation: 1 }, { components: 1 }).components[0].covariance; // about [[3]]
 */
export function fuzzyMixture<L extends Label = number>(x: FuzzyRows, options: FuzzyMixtureOptions<L>): FuzzyMixture<L> {
  const data = readFuzzyRows(x);
  checkNotEmpty("x", data.rows);
  const settings = readOptions("fuzzyMixture", options, {
    ...sharedChecks(),
    components: optional(integer({ min: 1, max: 10_000 })),
    classes: readLater,
    labels: readLater,
    candidates: readLater,
    possibilities: readLater,
    weight: (value) => toWeights(value, data.rows),
    ...progressChecks(),
  });
  if (settings.method === "closed-form" && !data.hasClosedForm) {
    throw invalidOption('Only Gaussian rows have a closed form. Use the method "monte-carlo".');
  }
  const { classes, degrees } = readPossibilities(settings as FuzzyLabels<L>, data.rows);
  const drawing = { method: settings.method, draws: settings.draws, seed: settings.seed };
  const sizes = { components: classes.length, draws: data.draws ?? settings.draws };
  const { converged, ...fitted } = call(robustKernel, (wasm, { temporary, progress }) =>
    temporary(data.open(wasm, drawing)).fit(degrees, settings.weight, { ...settings, ...sizes }, progress(settings)),
  );
  const empty = classes.filter((_, k) => fitted.weights[k] === 0);
  const warnings = fitWarnings(converged, fitted.effectiveDraws, empty);
  return new FuzzyMixture({ ...fitted, classes, drawing, warnings });
}

/**
 * Quadratic discriminant analysis for fuzzy rows: {@link fuzzyMixture} as a classifier. A null label is unknown.
 * @example
 * fuzzyQda().fit({ center: [0, 1, 5, 6], deviation: 0.1 }, ["a", "a", "b", "b"]).predict([4]); // ["b"]
 */
export function fuzzyQda(options?: FuzzyQdaOptions): FuzzyQdaLearner {
  const settings = readOptions("fuzzyQda", options, sharedChecks());
  return {
    fit<L extends Label>(x: FuzzyRows, y: ArrayLike<L | null | undefined>, fitting?: ClassifierFitOptions<L>) {
      const checks = { classes: readLater, weight: readLater, seed: optional(seed), ...progressChecks() };
      const own = readOptions("fit", fitting, checks) as ClassifierFitOptions<L>;
      if (y === undefined) throw invalidInput("y must be an array of labels, but is missing.");
      return fuzzyMixture(x, { ...settings, ...own, seed: own.seed ?? settings.seed, labels: y });
    },
  };
}

/**
 * The prior that some exact examples of one class suggest: their mean, worth as many rows, and their sample
 * covariance with two degrees of freedom fewer.
 * @example
 * componentPrior([1, 2, 3]); // { mean: [2], strength: 3, degrees: 1, scale: [[1]] }
 */
export function componentPrior(examples: MatrixLike): ComponentPrior {
  const matrix = toMatrix("examples", examples);
  const [strength, fewest] = [matrix.rows, Math.max(3, matrix.columns + 1)];
  if (strength < fewest) throw invalidInput(`A prior takes at least ${fewest} examples, but there are ${strength}.`);
  const [{ mean, covariance }] = fuzzyMixture(matrix, { components: 1, covarianceFloor: 1e-12 }).components;
  const factor = ((strength - 2) * strength) / (strength - 1);
  return { mean, strength, degrees: strength - 2, scale: covariance.map((row) => row.map((entry) => entry * factor)) };
}

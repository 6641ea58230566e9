/** Crossman, Abellán, Augustin and Coolen, "Building imprecise classification trees with entropy ranges". */

import type { ClassifierFitOptions } from "../../learners/learner.js";
import { invalidInput, invalidOption } from "../../runtime/errors.js";
import type { FeaturesLike } from "../../runtime/features.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import type { Label } from "../../runtime/labels.js";
import { integer, number, oneOf, optional, readOptions, type Settings, seed } from "../../runtime/options.js";
import { type CountModelOptions, countModelChecks, toCountModel } from "../count-model.js";
import { PreciseClassifier } from "./classifier.js";
import { type BinningOptions, binningChecks, toBinning } from "./discretizer.js";
import { CredalForest } from "./forest.js";
import { ONE_PRIOR } from "./naive-bayes.js";
import { type Examples, type PreciseLearner, type Recipe, toLearner } from "./recipe.js";

/** A split has one branch for each category or bin, so a path uses a column once. */
interface GrowthOptions extends BinningOptions {
  /** The most splits on a path, up to 1,000. */
  depth?: number;
  /** `"category"`, the default, gives gaps their own branch. `"impute"` fills in the training median or mode. */
  gaps?: "category" | "impute";
}

export interface EntropyTreeOptions extends GrowthOptions {
  /** `"information-gain"` by default. */
  criterion?: "information-gain" | "gain-ratio";
}

/** For `"ordinal-npi"`, give `classes` in their order when fitting, unless the labels are numbers. */
export interface CredalTreeOptions extends GrowthOptions, CountModelOptions {
  /** `"majority"`, the default, names a leaf's commonest class. `"credal"` keeps those its counts cannot rule out. */
  leaves?: "majority" | "credal";
}

export interface CredalForestOptions extends CredalTreeOptions {
  /** `"union"`, the default, returns every class that a tree votes for. `"heaviest"` returns the one of most weight. */
  output?: "union" | "heaviest";
  /** Keeps in the union only the classes of at least this weight, or the heaviest if none has it. */
  minWeight?: number;
  /**
   * The most nodes, which the trees share; 200,000 by default. A larger forest stops at the greatest depth that
   * fits, with a warning, or is a `too-large` error if `depth` is given.
   */
  maxNodes?: number;
  /** Settles ties for the heaviest class. */
  seed?: number;
}

export interface CredalForestLearner {
  fit<L extends Label>(x: FeaturesLike, y: ArrayLike<L>, options?: ClassifierFitOptions<L>): CredalForest<L>;
}

export const CREDAL_SPLITS: Guarantee = {
  kind: "heuristic",
  assumption: "Splits are chosen by exact entropy bounds; nothing is promised of how often a set holds the class.",
};

function growthChecks() {
  return {
    depth: optional(integer({ min: 0, max: 1000 })),
    gaps: oneOf(["category", "impute"], "category"),
    ...binningChecks(),
  };
}

export function entropyTreeChecks() {
  return { criterion: oneOf(["information-gain", "gain-ratio"], "information-gain"), ...growthChecks() };
}

export function credalTreeChecks() {
  return { ...countModelChecks(), leaves: oneOf(["majority", "credal"], "majority"), ...growthChecks() };
}

export function credalForestChecks() {
  return {
    ...credalTreeChecks(),
    output: oneOf(["union", "heaviest"], "union"),
    minWeight: number({ min: 0 }, 0),
    maxNodes: integer({ min: 1 }, 200_000),
  };
}

function checkOrdinal({ y, weight, hasClassOrder }: Examples): void {
  if (!hasClassOrder && y.classes.length > 2 && !y.classes.every((label) => typeof label === "number")) {
    throw invalidOption('"ordinal-npi" needs to know the order of the classes. List them in order as "classes".');
  }
  const row = weight.findIndex((value) => !Number.isInteger(value));
  if (row >= 0) throw invalidInput(`"ordinal-npi" needs whole weights, but weight[${row}] is ${weight[row]}.`);
}

function growthRecipe(criterion: string, settings: CredalForestOptions) {
  const { depth, gaps = "category", leaves = "majority", output, minWeight = 0, maxNodes = 2 ** 31 - 1 } = settings;
  if (output === "heaviest" && minWeight > 0) throw invalidOption('minWeight is for the "union" output only.');
  const model = toCountModel(settings);
  const forest = { criterion, model, leaves, depth, maxNodes };
  function method(examples: Examples): object {
    if (model === "ordinal-npi") checkOrdinal(examples);
    const seed = examples.seed ?? settings.seed ?? 0;
    return { forest: { ...forest, output: output === "heaviest" ? output : { "min-weight": minWeight }, seed } };
  }
  return { binning: toBinning(settings), gaps, method };
}

export function entropyTreeRecipe(settings: Settings<ReturnType<typeof entropyTreeChecks>>): Recipe<PreciseClassifier> {
  const criterion = settings.criterion === "gain-ratio" ? "gain-ratio" : "maximum-entropy";
  const growth = growthRecipe(criterion, { ...settings, priorStrength: 0 });
  return { ...growth, model: PreciseClassifier, guarantee: ONE_PRIOR };
}

export function credalTreeRecipe(settings: CredalTreeOptions): Recipe<CredalForest> {
  return { ...growthRecipe("maximum-entropy", settings), model: CredalForest, guarantee: CREDAL_SPLITS };
}

export function credalForestRecipe(settings: CredalForestOptions): Recipe<CredalForest> {
  return { ...growthRecipe("entropy-range", settings), model: CredalForest, guarantee: CREDAL_SPLITS };
}

/**
 * Quinlan's unpruned tree, split by information gain or gain ratio; the precise twin of {@link credalTree}.
 * @example
 * entropyTree({ criterion: "gain-ratio" }).fit(days, weather).predict(newDays);
 */
export function entropyTree(options?: EntropyTreeOptions): PreciseLearner {
  return toLearner(entropyTreeRecipe(readOptions("entropyTree", options, entropyTreeChecks())));
}

/**
 * A tree that splits where the greatest entropy of its credal sets falls most (Abellán and Moral). Small branches
 * have wide sets and so high entropy, which stops growth without pruning.
 * @example
 * credalTree({ leaves: "credal" }).fit(days, weather).predict(newDays); // [["dry"], ["dry", "wet"], …]
 */
export function credalTree(options?: CredalTreeOptions): CredalForestLearner {
  return toLearner(credalTreeRecipe(readOptions("credalTree", options, credalTreeChecks())));
}

/**
 * All the trees that ranges of entropy cannot choose between: a node keeps every split whose range no other lies
 * below. The source prints that comparison the other way round, which never splits.
 * @example
 * const forest = credalForest({ imprecision: "ordinal-npi" }).fit(cars, ratings, { classes: ["bad", "fair", "good"] });
 * forest.predict(newCars);
 */
export function credalForest(options?: CredalForestOptions): CredalForestLearner {
  return toLearner(credalForestRecipe(readOptions("credalForest", options, { ...credalForestChecks(), seed })));
}

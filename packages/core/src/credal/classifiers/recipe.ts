/** How each classifier is fitted. A recipe serves both the classifier's own `fit` and its table method. */

import { type ClassifierFitOptions, readClassification, type Training } from "../../learners/learner.js";
import { checkList } from "../../runtime/arrays.js";
import { invalidInput, type Warning } from "../../runtime/errors.js";
import type { FeaturesLike } from "../../runtime/features.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import type { CodedLabels, Label } from "../../runtime/labels.js";
import { isGap } from "../../runtime/records.js";
import { showList } from "../../runtime/wording.js";
import { withRows } from "../kernel.js";
import type { ClassifierState, CredalClassifier, PreciseClassifier } from "./classifier.js";
import type { Binning } from "./discretizer.js";
import { type Observations, readLists, withoutLists } from "./lists.js";

/** Checked training rows. A row without a label has the code `classes.length`. */
export interface Examples extends Omit<Training<CodedLabels>, "x"> {
  readonly observations: Observations;
  /** Whether the caller listed the classes, and so chose their order. */
  readonly hasClassOrder: boolean;
}

export interface Recipe<Model> {
  readonly model: new (state: ClassifierState) => Model;
  readonly guarantee: Guarantee;
  readonly binning: Binning;
  readonly gaps: "skip" | "category" | "impute";
  readonly takesLists?: boolean;
  readonly takesUnlabeled?: boolean;
  /** The method and its settings, as Rust reads them. */
  method(examples: Examples): object;
}

export interface PreciseLearner {
  fit<L extends Label>(x: FeaturesLike, y: ArrayLike<L>, options?: ClassifierFitOptions<L>): PreciseClassifier<L>;
}

export interface CredalLearner<Missing = never> {
  fit<L extends Label>(
    x: FeaturesLike,
    y: ArrayLike<L | Missing>,
    options?: ClassifierFitOptions<L>,
  ): CredalClassifier<L>;
}

/** `Learner` is the public type, which carries the type of the labels over to the model. */
export function toLearner<Learner>(recipe: Recipe<unknown>): Learner {
  const fit = (x: unknown, y: unknown, options?: ClassifierFitOptions): unknown =>
    fitRecipe(recipe, readExamples(recipe, x, y, options));
  return { fit } as Learner;
}

function readExamples(recipe: Recipe<unknown>, x: unknown, y: unknown, options?: ClassifierFitOptions): Examples {
  const listed = recipe.takesLists ? readLists(x) : undefined;
  checkList("y", y);
  const labels = y as ArrayLike<Label>;
  // Any known label stands in for the missing ones until they have been coded.
  const gappy = recipe.takesUnlabeled ? Array.from(labels) : [];
  const standIn = gappy.find((label) => !isGap(label));
  const filled = standIn === undefined ? labels : gappy.map((label) => (isGap(label) ? standIn : label));
  const { x: features, ...training } = readClassification(listed?.x ?? x, filled, options);
  gappy.forEach((label, row) => {
    if (isGap(label)) training.y.codes[row] = training.y.classes.length;
  });
  return {
    ...training,
    schema: listed?.schema ?? training.schema,
    observations: listed ?? withoutLists(features),
    hasClassOrder: options?.classes !== undefined,
  };
}

export function fitRecipe<Model>(recipe: Recipe<Model>, examples: Examples): Model {
  const { observations, schema, y, weight } = examples;
  const heavy = weight.findIndex((value) => value > 1e15);
  if (heavy >= 0) throw invalidInput(`weight[${heavy}] is ${weight[heavy]}, but weights count rows, up to 1e15.`);
  const settings = { binning: recipe.binning, gaps: recipe.gaps, method: recipe.method(examples) };
  const { coding, imposedDepth } = withRows(observations, (rows, _, { progress }) =>
    rows.fit(y.codes, y.classes.length, weight, settings, progress(examples.progress)),
  );
  const { guarantee, takesLists = false } = recipe;
  const warnings = warningsFor(examples, coding.levels, imposedDepth);
  return new recipe.model({ ...coding, schema, classes: y.classes, takesLists, guarantee, warnings });
}

function warningsFor({ y }: Examples, levels: Uint32Array, imposedDepth: number | undefined): Warning[] {
  const warnings: Warning[] = [];
  const empty = y.classes.filter((_, code) => !y.codes.includes(code));
  if (empty.length > 0) {
    const message = `No training row has the class ${showList(empty)}. A credal classifier can seldom rule one out.`;
    warnings.push({ code: "empty-class", message });
  }
  if (levels.every((level) => level < 2)) {
    const advice = "If numbers are codes, list their columns as categorical; else try equal-frequency binning.";
    const message = `No column has two or more bins, so every row gets the same answer. ${advice}`;
    warnings.push({ code: "no-informative-column", message });
  }
  if (imposedDepth !== undefined) {
    const message = `The whole forest has too many nodes, so it stops at depth ${imposedDepth}. Raise maxNodes for more.`;
    warnings.push({ code: "depth-limited", message });
  }
  return warnings;
}

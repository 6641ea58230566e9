/** The shapes of learners and models. They are structural, so a user's own object can take part as it is. */

import type { Distribution } from "../distributions/distribution.js";
import { type Matrix, type MatrixLike, toMatrix, toVector, toWeights, type VectorLike } from "../runtime/arrays.js";
import { invalidInput, invalidOption, LeewayError } from "../runtime/errors.js";
import { type Features, learnFeatures, type Schema } from "../runtime/features.js";
import { type CodedLabels, encodeLabels, type Label, toClasses } from "../runtime/labels.js";
import { isObject, optional, readOptions, seed } from "../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../runtime/progress.js";
import { count } from "../runtime/wording.js";

export interface FitOptions extends ProgressOptions {
  /** How much each row counts. */
  weight?: VectorLike;
  /** Takes the place of the learner's own seed, so that one learner can make many different members. */
  seed?: number;
}

export interface ClassifierFitOptions<L extends Label = Label> extends FitOptions {
  /** The order of the probability columns; may list classes that `y` lacks. By default the sorted labels. */
  classes?: readonly L[];
}

/** Settings waiting for data. Methods pass `x` as {@link Features}; built-in learners take any `FeaturesLike`. */
export interface Learner<Model, Target = Float64Array> {
  fit(x: Features, y: Target, options?: FitOptions): Model;
}

export interface ClassifierLearner<Model = Classifier> {
  fit(x: Features, y: readonly Label[], options?: ClassifierFitOptions): Model;
}

export interface Regressor {
  predict(x: Features): VectorLike;
}

export interface Classifier<L extends Label = Label> {
  readonly classes: readonly L[];
  /** One column for each of `classes`. */
  probabilities(x: Features): MatrixLike;
}

export interface QuantileRegressor {
  /** One column for each probability. A model fitted for fixed probabilities refuses others. */
  quantiles(x: Features, probabilities: readonly number[]): MatrixLike;
}

export interface QuantileFitOptions extends FitOptions {
  /** The quantiles that will be asked for. Learners that can give any quantile ignore it. */
  probabilities?: readonly number[];
}

export interface QuantileLearner<Model = QuantileRegressor> {
  fit(x: Features, y: Float64Array, options?: QuantileFitOptions): Model;
}

export interface DistributionModel<D extends Distribution = Distribution> {
  distribution(x: Features): D;
}

/** The checked arguments of a built-in learner's `fit`. */
export interface Training<Target> {
  readonly x: Features;
  readonly schema: Schema;
  readonly y: Target;
  /** Empty if rows are not weighted. */
  readonly weight: Float64Array;
  /** Undefined unless the caller overrides the learner's seed. */
  readonly seed: number | undefined;
  readonly progress: ProgressOptions;
}

/** A method asks for quantiles or labels through options of `fit`, which a learner of them takes out first. */
function checkSuitsMethod(options: unknown): void {
  if (!isObject(options) || (options.probabilities ?? options.classes) === undefined) return;
  const need = options.probabilities === undefined ? "labels (a classifier)" : "quantiles (such as a quantile forest)";
  throw invalidOption(`This needs a learner of ${need}, and was given another kind.`);
}

export function readTraining<Target>(
  x: unknown,
  options: unknown,
  readTarget: (rows: number) => Target,
): Training<Target> {
  checkSuitsMethod(options);
  const { features, schema } = learnFeatures(x);
  const { onProgress, signal, ...rest } = readOptions("fit", options, {
    ...progressChecks(),
    weight: (value) => toWeights(value, features.rows),
    seed: optional(seed),
  });
  return { x: features, schema, y: readTarget(features.rows), ...rest, progress: { onProgress, signal } };
}

export function readRegression(x: unknown, y: unknown, options: unknown): Training<Float64Array> {
  return readTraining(x, options, (rows) => toVector("y", y, rows));
}

/** For a target with one or more columns. */
export function readMultiOutput(x: unknown, y: unknown, options: unknown): Training<Matrix> {
  return readTraining(x, options, (rows) => {
    const matrix = toMatrix("y", y);
    if (matrix.rows !== rows) throw invalidInput(`y has ${count(matrix.rows, "row")}, but x has ${rows}.`);
    return matrix;
  });
}

const MOST_CLASSES = 10_000;

export function readClassification<L extends Label>(
  x: unknown,
  y: ArrayLike<L>,
  options: ClassifierFitOptions<L> = {},
): Training<CodedLabels<L>> {
  const classes = options?.classes && toClasses("classes", options.classes);
  return readTraining(x, { ...options, classes: undefined }, (rows) => {
    const labels = encodeLabels("y", y, rows, classes);
    if (labels.classes.length <= MOST_CLASSES) return labels;
    const problem = `There are too many classes: ${labels.classes.length}, and the limit is ${MOST_CLASSES}.`;
    throw new LeewayError("too-large", `${problem} Is the target a number or an identifier?`);
  });
}

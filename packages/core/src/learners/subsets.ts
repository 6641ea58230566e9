/** Fitting a learner of any kind on some of the rows. */

import { checkList, isList, type Matrix, type MatrixLike } from "../runtime/arrays.js";
import type { Label } from "../runtime/labels.js";
import { isObject } from "../runtime/options.js";
import { take, takeRows } from "../runtime/rows.js";
import { type Learner, readClassification, readMultiOutput, readRegression, type Training } from "./learner.js";

/** Numbers, rows of numbers, or labels. Numbers are taken as labels only if `classes` is among the fit options. */
export type Targets = MatrixLike | ArrayLike<Label>;

export interface AnyTraining extends Training<Float64Array | Matrix | readonly Label[]> {
  /** Options that every fit is given, so that all models agree on their columns. */
  readonly passed: { readonly classes?: readonly Label[]; readonly probabilities?: unknown };
}

export function readAnyTraining(x: unknown, y: unknown, options: unknown): AnyTraining {
  const { classes, probabilities, ...rest } = isObject(options) ? options : ({} as Record<string, unknown>);
  const passed = probabilities === undefined ? {} : { probabilities };
  if (isObject(y) || (isList(y) && isList(y[0]))) return { ...readMultiOutput(x, y, rest), passed };
  checkList("y", y);
  if (classes === undefined && typeof y[0] === "number") return { ...readRegression(x, y, rest), passed };
  const training = readClassification(x, y as ArrayLike<Label>, { ...rest, classes: classes as Label[] });
  return { ...training, y: Array.from(y as ArrayLike<Label>), passed: { classes: training.y.classes } };
}

export function takeTargets({ y }: AnyTraining, rows: ArrayLike<number>): AnyTraining["y"] {
  if (y instanceof Float64Array) return take(y, rows);
  return "data" in y ? takeRows(y, rows) : take(y, rows);
}

export function fitOnRows<Model>(
  learner: Learner<Model, never>,
  training: AnyTraining,
  rows: ArrayLike<number>,
  seed: number | undefined,
): Model {
  const weight = training.weight.length > 0 ? take(training.weight, rows) : undefined;
  const options = { ...training.passed, weight, seed, signal: training.progress.signal };
  return learner.fit(takeRows(training.x, rows), takeTargets(training, rows) as never, options);
}

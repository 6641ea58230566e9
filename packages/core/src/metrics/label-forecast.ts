/** Reads a classifier's probabilities, in either of their two forms, beside the labels that came true. */

import { toProbabilities } from "../distributions/batch.js";
import {
  checkList,
  checkNotEmpty,
  type Matrix,
  type MatrixLike,
  toMatrix,
  type VectorLike,
} from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { encodeLabels, type Label, toClasses } from "../runtime/labels.js";

/** Give `probability` for a yes-or-no outcome, or `probabilities` with a column for each class. */
export interface ClassProbabilities {
  /** The probability that the outcome is 1 or true. */
  probability?: VectorLike;
  /** Rows sum to 1. */
  probabilities?: MatrixLike;
}

export interface LabelForecast extends ClassProbabilities {
  actual: ArrayLike<Label>;
  /** The label of each column of `probabilities`; by default 0, 1, 2 and so on. */
  classes?: ArrayLike<Label>;
}

export const LABEL_FIELDS = ["actual", "probability", "probabilities", "classes"];

/** A lone `probability` becomes the second of two columns. */
export function readClassProbabilities({ probability, probabilities }: ClassProbabilities, columns?: number): Matrix {
  if ((probability === undefined) === (probabilities === undefined)) {
    throw invalidInput("Give exactly one of probability and probabilities.");
  }
  if (probability !== undefined) {
    const shares = toProbabilities("probability", probability);
    const data = new Float64Array(2 * shares.length);
    for (let i = 0; i < shares.length; i++) {
      data[2 * i] = 1 - shares[i];
      data[2 * i + 1] = shares[i];
    }
    return { data, rows: shares.length, columns: 2 };
  }
  const matrix = toMatrix("probabilities", probabilities, columns);
  for (let i = 0; i < matrix.rows; i++) {
    let [total, least] = [0, 0];
    for (let at = i * matrix.columns; at < (i + 1) * matrix.columns; at++) {
      total += matrix.data[at];
      least = Math.min(least, matrix.data[at]);
    }
    if (least < 0) throw invalidInput(`probabilities[${i}] holds ${least}. Give probabilities, not logits.`);
    if (Math.abs(total - 1) > 0.02) throw invalidInput(`probabilities[${i}] sums to ${total}, but must sum to 1.`);
  }
  return matrix;
}

export function readLabelForecast(forecast: LabelForecast): { matrix: Matrix; codes: Uint32Array; isBinary: boolean } {
  const { actual } = forecast;
  checkList("actual", actual);
  checkNotEmpty("actual", actual.length);
  const given = forecast.classes === undefined ? undefined : toClasses("classes", forecast.classes);
  const matrix = readClassProbabilities(forecast, given?.length);
  if (given && given.length !== matrix.columns) throw invalidInput("With probability, classes must be [no, yes].");
  const isBoolean = matrix.columns === 2 && typeof actual[0] === "boolean";
  const classes = given ?? (isBoolean ? [false, true] : Array.from({ length: matrix.columns }, (_, code) => code));
  const { codes } = encodeLabels<Label>("actual", actual, matrix.rows, classes);
  return { matrix, codes, isBinary: forecast.probability !== undefined };
}

/** Cuts scores off at 0 and scales each row to sum to 1, in place. A row with nothing left becomes uniform. */
export function normalizeRows(scores: Matrix): Matrix {
  const { data, columns } = scores;
  for (let start = 0; start < data.length; start += columns) {
    let total = 0;
    for (let at = start; at < start + columns; at++) total += Math.max(0, data[at]);
    for (let at = start; at < start + columns; at++) data[at] = total > 0 ? Math.max(0, data[at]) / total : 1 / columns;
  }
  return scores;
}

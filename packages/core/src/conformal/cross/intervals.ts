/** CV+, jackknife+ and jackknife+ after bootstrap, from the outputs of a user's own models. */

import {
  checkNotEmpty,
  type Matrix,
  type MatrixLike,
  NO_NUMBERS,
  toMatrix,
  toVector,
  type VectorLike,
} from "../../runtime/arrays.js";
import { invalidInput, type Warning } from "../../runtime/errors.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { call } from "../../runtime/kernel.js";
import { checkFields, level, readOptions } from "../../runtime/options.js";
import { blocks } from "../../runtime/rows.js";
import { conformalKernel } from "../../wasm/conformal.js";
import { type Calibrator, explainTooFew, loadCalibrator } from "../calibrator.js";
import type { Intervals } from "../intervals.js";
import { type LevelOptions, readLevel } from "../scores.js";
import { CROSS_GUARANTEE, readFolds } from "./folds.js";

type State = { readonly level: number; readonly models: number } & (
  | { readonly byFold: Calibrator }
  | { readonly bagged: { readonly residuals: Float64Array; readonly weights: Float64Array } }
);

/** Turns the predictions of several models, each of which left some rows out, into intervals. */
export class CrossIntervalCalibration extends Fitted<State> {
  static readonly kind = "cross-interval-calibration";

  get level(): number {
    return this.state.level;
  }

  get guarantee(): Guarantee {
    return CROSS_GUARANTEE;
  }

  get warnings(): Warning[] {
    return this.#warnings(this.level);
  }

  /** `predictions` has a row for each new case, and a column for each fold's or member's model. */
  predict(data: { predictions: MatrixLike }, options?: LevelOptions): Intervals {
    checkFields("predict", data, ["predictions"]);
    const share = readLevel("predict", options, this.level);
    const { data: values, rows, columns } = toMatrix("predictions", data.predictions, this.state.models);
    const [lower, upper] = [new Float64Array(rows), new Float64Array(rows)];
    for (const [start, end] of blocks(rows, columns)) {
      const ends = this.#ends(values.subarray(start * columns, end * columns), share);
      lower.set(ends.lower, start);
      upper.set(ends.upper, start);
    }
    return { lower, upper, warnings: this.#warnings(share) };
  }

  #ends(predictions: Float64Array, share: number): { lower: Float64Array; upper: Float64Array } {
    const { state } = this;
    return call(conformalKernel, (wasm, scope) => {
      if ("byFold" in state) return wasm.foldIntervals(loadCalibrator(wasm, scope, state.byFold), predictions, share);
      const { residuals, weights } = state.bagged;
      const bagged = scope.cached(weights, weights.byteLength, () => new wasm.BaggedResiduals(residuals, weights));
      return bagged.intervals(predictions, state.models, share);
    });
  }

  #warnings(share: number): Warning[] {
    const scores = "byFold" in this.state ? this.state.byFold.scores : this.state.bagged.residuals;
    return explainTooFew(scores.length, share, "intervals are unbounded");
  }
}

/**
 * CV+ (Barber, Candès, Ramdas and Tibshirani), which is jackknife+ when each row is its own fold. `prediction[i]`
 * comes from the model that was fitted without fold `fold[i]`. Folds count from 0; -1 marks a row never held out.
 * @example
 * const intervals = calibrateCrossIntervals({ actual, prediction, fold }, { level: 0.9 });
 * intervals.predict({ predictions: [[10.2, 9.8, 10.1]] }); // one column for each fold's model
 */
export function calibrateCrossIntervals(
  data: { actual: VectorLike; prediction: VectorLike; fold: VectorLike },
  options?: LevelOptions,
): CrossIntervalCalibration {
  checkFields("calibrateCrossIntervals", data, ["actual", "prediction", "fold"]);
  const settings = readOptions("calibrateCrossIntervals", options, { level });
  const actual = toVector("actual", data.actual);
  const prediction = toVector("prediction", data.prediction, actual.length, "gaps");
  const { held, codes, folds } = readFolds(data.fold, actual.length);
  const residuals = Float64Array.from(held, (row) => {
    if (Number.isNaN(prediction[row])) throw invalidInput(`prediction[${row}] is missing, but the row has a fold.`);
    return Math.abs(actual[row] - prediction[row]);
  });
  const byFold = call(conformalKernel, (wasm) => wasm.sortScores(residuals, codes, folds, NO_NUMBERS));
  return new CrossIntervalCalibration({ level: settings.level, models: folds, byFold });
}

/**
 * Jackknife+ after bootstrap (Kim, Xu and Barber) for a bagged model. `predictions` and `inBag` have a row for
 * each training row and a column for each member; `inBag` counts how often the member drew the row. The proof
 * takes the number of members to be a binomial draw, as the table method makes it; a fixed number differs little.
 * @example
 * calibrateBaggedIntervals({ actual, predictions, inBag }).predict({ predictions: fresh });
 */
export function calibrateBaggedIntervals(
  data: { actual: VectorLike; predictions: MatrixLike; inBag: MatrixLike },
  options?: LevelOptions,
): CrossIntervalCalibration {
  checkFields("calibrateBaggedIntervals", data, ["actual", "predictions", "inBag"]);
  const settings = readOptions("calibrateBaggedIntervals", options, { level });
  const predictions: Matrix = toMatrix("predictions", data.predictions);
  checkNotEmpty("predictions", predictions.rows);
  const actual = toVector("actual", data.actual, predictions.rows);
  const inBag = toMatrix("inBag", data.inBag, predictions.columns);
  const bagged = call(conformalKernel, (wasm) => wasm.outOfBag(actual, predictions.data, inBag.data, inBag.columns));
  return new CrossIntervalCalibration({ level: settings.level, models: predictions.columns, bagged });
}

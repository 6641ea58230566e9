import { checkNotEmpty, type Matrix, type MatrixLike, toMatrix, toVector, type VectorLike } from "../runtime/arrays.js";
import type { Warning } from "../runtime/errors.js";
import { Fitted } from "../runtime/fitted.js";
import type { Guarantee } from "../runtime/guarantee.js";
import { call } from "../runtime/kernel.js";
import { checkFields, integer, level, optional, readOptions } from "../runtime/options.js";
import { conformalKernel } from "../wasm/conformal.js";
import {
  type Calibrator,
  explainInfinite,
  explainUnbounded,
  fitCalibrator,
  guaranteeOf,
  loadCalibrator,
  type RowContext,
  readContext,
} from "./calibrator.js";

export interface LevelOptions {
  /** The coverage to aim for. When calibrating, 0.9 by default; when predicting, the calibrated level. */
  level?: number;
}

/** The level for one prediction: the given one, or else the calibrated one. */
export function readLevel(caller: string, options: unknown, calibrated: number): number {
  if (options === undefined) return calibrated;
  return readOptions(caller, options, { level: optional(level) }).level ?? calibrated;
}

const UNBOUNDED = "every outcome conforms";

/** Thresholds and p-values for a score of your own. */
export class ScoreCalibration extends Fitted<{ level: number; calibrator: Calibrator }> {
  static readonly kind = "score-calibration";

  get level(): number {
    return this.state.level;
  }

  get guarantee(): Guarantee {
    return guaranteeOf(this.state.calibrator);
  }

  get warnings(): Warning[] {
    return explainInfinite(this.state.calibrator, this.level, UNBOUNDED);
  }

  /** For each of `rows` new rows, the largest score that conforms. */
  predict(
    data: RowContext & { rows: number },
    options?: LevelOptions,
  ): { threshold: Float64Array; warnings: Warning[] } {
    checkFields("predict", data, ["rows", "group", "weight"]);
    const { calibrator } = this.state;
    const [rows, share] = [integer({ min: 0 })(data.rows, "rows"), readLevel("predict", options, this.level)];
    const { groups, weights } = readContext(calibrator, data, rows);
    const threshold = call(conformalKernel, (wasm, scope) =>
      loadCalibrator(wasm, scope, calibrator).thresholds(rows, groups, weights, share),
    );
    const warnings = threshold.includes(Infinity) ? explainUnbounded(calibrator, share, UNBOUNDED, groups) : [];
    return { threshold, warnings };
  }

  /** A p-value for each score. `score` has one entry for each new row, or a row of candidates for each. */
  pValues(data: RowContext & { score: MatrixLike }): Matrix {
    checkFields("pValues", data, ["score", "group", "weight"]);
    const { calibrator } = this.state;
    const { data: scores, rows, columns } = toMatrix("score", data.score, undefined, "infinite");
    const { groups, weights } = readContext(calibrator, data, rows);
    const pValues = call(conformalKernel, (wasm, scope) =>
      loadCalibrator(wasm, scope, calibrator).pValues(scores, columns, groups, weights),
    );
    return { data: pValues, rows, columns };
  }
}

/**
 * Calibrates any score for which larger means stranger: pooled, by group, or weighted.
 * @example
 * calibrateScores({ score: [1, 2, 3, 4] }, { level: 0.8 }).predict({ rows: 1 }).threshold; // 4
 */
export function calibrateScores(data: RowContext & { score: VectorLike }, options?: LevelOptions): ScoreCalibration {
  checkFields("calibrateScores", data, ["score", "group", "weight"]);
  const settings = readOptions("calibrateScores", options, { level });
  const scores = toVector("score", data.score, undefined, "infinite");
  checkNotEmpty("score", scores.length);
  return new ScoreCalibration({ level: settings.level, calibrator: fitCalibrator(scores, data) });
}

import { toVector, type VectorLike } from "../../runtime/arrays.js";
import type { Warning } from "../../runtime/errors.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { call } from "../../runtime/kernel.js";
import { checkFields, number, oneOf, readOptions } from "../../runtime/options.js";
import { decisionsKernel } from "../../wasm/decisions.js";
import { calibrateScores, type ScoreCalibration } from "../scores.js";

const PROCEDURES = ["benjamini-hochberg", "storey", "benjamini-yekutieli"] as const;

export interface OutlierOptions {
  /** The most that the expected share of ordinary rows among those flagged may be; 0.1 by default. */
  falseDiscoveryRate?: number;
  /**
   * `"benjamini-hochberg"` by default. `"storey"` finds more when outliers are common. `"benjamini-yekutieli"`
   * finds fewer, but holds however the new rows depend on each other.
   */
  procedure?: (typeof PROCEDURES)[number];
}

export interface Outliers {
  /** The positions of the flagged rows, ascending. */
  readonly outliers: number[];
  readonly pValues: Float64Array;
  /** For each row, the lowest false discovery rate at which it would be flagged in this batch. */
  readonly qValues: Float64Array;
  readonly warnings: Warning[];
}

export const OUTLIER_GUARANTEE: Guarantee = {
  kind: "finite-sample",
  assumption:
    "Calibration rows and ordinary new rows are independent draws from one law, and their scores do not tie; the rate is an average over calibration sets too.",
};

/** Turns anomaly scores into p-values and discoveries. */
export class OutlierCalibration extends Fitted<Required<OutlierOptions> & { scores: ScoreCalibration; rows: number }> {
  static readonly kind = "outlier-calibration";

  get guarantee(): Guarantee {
    return OUTLIER_GUARANTEE;
  }

  /** For an ordinary row, the chance of a p-value at or below any `p` is at most `p`. */
  pValues(data: { score: VectorLike }): Float64Array {
    checkFields("pValues", data, ["score"]);
    return this.state.scores.pValues({ score: toVector("score", data.score, undefined, "infinite") }).data;
  }

  /** Flags rows of a batch. The rate is that of the batch, so a row's fate depends on the others. */
  detect(data: { score: VectorLike }): Outliers {
    checkFields("detect", data, ["score"]);
    const { falseDiscoveryRate, procedure, rows } = this.state;
    const pValues = this.pValues(data);
    const qValues = call(decisionsKernel, (wasm) => wasm.adjustForFalseDiscoveries(pValues, procedure, rows));
    // P-values are fractions, and often meet the rate exactly but for rounding.
    const outliers = [...qValues.keys()].filter((row) => qValues[row] <= falseDiscoveryRate * (1 + 1e-12));
    const missed = pValues.findIndex((p) => p * (rows + 1) < 1.5);
    const message = `score[${missed}] is above every calibration score, but ${rows} calibration rows are too few to flag it in a batch of ${pValues.length}. Add calibration rows, or pass smaller batches.`;
    const warnings = outliers.length === 0 && missed >= 0 ? [{ code: "too-few-rows", message }] : [];
    return { outliers, pValues, qValues, warnings };
  }
}

/**
 * Bates, Candès, Lei, Romano and Sesia, "Testing for outliers with conformal p-values". `score` is larger for
 * stranger rows, and comes from ordinary rows that the detector was not trained on.
 * @example
 * calibrateOutliers({ score }, { falseDiscoveryRate: 0.1 }).detect({ score: fresh }).outliers;
 */
export function calibrateOutliers(data: { score: VectorLike }, options?: OutlierOptions): OutlierCalibration {
  checkFields("calibrateOutliers", data, ["score"]);
  const settings = readOptions("calibrateOutliers", options, {
    falseDiscoveryRate: number({ above: 0, below: 1 }, 0.1),
    procedure: oneOf(PROCEDURES, "benjamini-hochberg"),
  });
  return new OutlierCalibration({ ...settings, scores: calibrateScores(data), rows: data.score.length });
}

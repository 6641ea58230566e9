import { checkList, checkNotEmpty, type MatrixLike, toMatrix } from "../../runtime/arrays.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { call } from "../../runtime/kernel.js";
import { encodeLabels, type Label, toClasses } from "../../runtime/labels.js";
import { checkFields } from "../../runtime/options.js";
import { takeColumn } from "../../runtime/rows.js";
import { decisionsKernel } from "../../wasm/decisions.js";

export const VENN_ABERS_GUARANTEE: Guarantee = {
  kind: "finite-sample",
  assumption:
    "Calibration rows and new rows are exchangeable. The bound that matches the true outcome is a calibrated probability; the merged one is promised nothing.",
};

/** Row-major, with one number for each score. */
export interface VennAbersProbabilities {
  /** The calibrated probability if the row turns out not to be of the class. */
  readonly lower: Float64Array;
  /** The calibrated probability if it turns out to be. */
  readonly upper: Float64Array;
  /** `upper / (1 − lower + upper)`, which is minimax for log loss. With several classes, scaled to sum to 1. */
  readonly probability: Float64Array;
}

interface Table {
  readonly scores: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Turns a classifier's scores into pairs of probabilities. */
export class VennAbersCalibration<L extends Label = Label> extends Fitted<{
  classes?: readonly L[];
  tables: readonly Table[];
}> {
  static readonly kind = "venn-abers-calibration";

  /** Undefined for a single score. */
  get classes(): L[] | undefined {
    return this.state.classes && [...this.state.classes];
  }

  get guarantee(): Guarantee {
    return VENN_ABERS_GUARANTEE;
  }

  /** O(log n) for each score. */
  predict(data: { score: MatrixLike }): VennAbersProbabilities {
    checkFields("predict", data, ["score"]);
    const { tables } = this.state;
    const [scores, columns] = [toMatrix("score", data.score, tables.length), tables.length];
    const [lower, upper, probability] = [0, 1, 2].map(() => new Float64Array(scores.data.length));
    const totals = new Float64Array(scores.rows);
    tables.forEach((table, column) => {
      const bounds = call(decisionsKernel, (wasm, { cached }) => {
        const decode = () => new wasm.VennAbersTable(table.scores, table.lower, table.upper);
        return cached(table, 3 * table.scores.byteLength, decode).bounds(takeColumn(scores, column));
      });
      for (let row = 0, at = column; row < scores.rows; row++, at += columns) {
        lower[at] = bounds.lower[row];
        upper[at] = bounds.upper[row];
        probability[at] = upper[at] / (1 - lower[at] + upper[at]);
        totals[row] += probability[at];
      }
    });
    if (columns === 1) return { lower, upper, probability };
    return { lower, upper, probability: probability.map((own, at) => own / totals[Math.floor(at / columns)]) };
  }
}

/**
 * An inductive Venn-Abers predictor (Vovk, Petej and Fedorova). Give one `score` a row, larger for the positive
 * class, with `actual` as booleans or as 0 and 1; or give `classes` and a column of `score` for each, which is
 * then calibrated against the rest. Scores need not be probabilities.
 * @example
 * const vennAbers = calibrateVennAbers({ actual: [0, 0, 1, 1], score: [1, 2, 3, 4] });
 * vennAbers.predict({ score: [5] }); // lower 2/3, upper 1, probability 0.75
 */
export function calibrateVennAbers<L extends Label>(data: {
  actual: ArrayLike<L>;
  score: MatrixLike;
  classes?: ArrayLike<L>;
}): VennAbersCalibration<L> {
  checkFields("calibrateVennAbers", data, ["actual", "score", "classes"]);
  const classes = data.classes === undefined ? undefined : toClasses("classes", data.classes);
  const scores = toMatrix("score", data.score, classes?.length ?? 1);
  checkList("actual", data.actual, scores.rows);
  checkNotEmpty("actual", scores.rows);
  const positiveFirst = typeof data.actual[0] === "boolean" ? [true, false] : [1, 0];
  const { codes } = encodeLabels<Label>("actual", data.actual, scores.rows, classes ?? positiveFirst);
  const tables = Array.from({ length: scores.columns }, (_, column) => {
    const isOfClass = new Float64Array(codes).map((code) => Number(code === column));
    return call(decisionsKernel, (wasm) => wasm.fitVennAbers(takeColumn(scores, column), isOfClass));
  });
  return new VennAbersCalibration({ classes, tables });
}

/** What the methods that reuse every row for fitting and for calibration have in common. */

import { toCheckedVector } from "../../runtime/arrays.js";
import { invalidInput } from "../../runtime/errors.js";
import type { Guarantee } from "../../runtime/guarantee.js";

export const CROSS_GUARANTEE: Guarantee = {
  kind: "finite-sample",
  assumption:
    "Rows are exchangeable. Coverage is usually near the level, but proved only for 2 × level − 1, less at most √(2 / rows) with folds.",
};

/** The rows that some fold held out, with the fold of each, and the number of folds. */
export function readFolds(fold: unknown, rows: number): { held: Uint32Array; codes: Uint32Array; folds: number } {
  const isFold = (value: number): boolean => Number.isInteger(value) && value >= -1 && value < rows;
  const all = toCheckedVector("fold", fold, rows, "the number of a fold, from 0, or -1 for none", isFold);
  const held = Uint32Array.from(all.keys()).filter((row) => all[row] >= 0);
  if (held.length === 0) throw invalidInput("No row was held out. Give at least one row a fold of 0 or more.");
  const codes = held.map((row) => all[row]);
  return { held, codes, folds: 1 + codes.reduce((most, code) => Math.max(most, code)) };
}

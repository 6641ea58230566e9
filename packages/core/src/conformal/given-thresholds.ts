/** Lets thresholds that were chosen elsewhere drive the routines that turn a calibrator into intervals and sets. */

import { NO_NUMBERS } from "../runtime/arrays.js";
import type { Call } from "../runtime/kernel.js";
import type { Exports } from "../wasm/conformal.js";

/** The level at which the threshold of a single score is that score. */
export const AS_GIVEN = 0.5;

/** A calibrator with one cell for each threshold, to be asked at the level {@link AS_GIVEN}. */
export function loadThresholds(wasm: typeof Exports, scope: Call, thresholds: Float64Array): Exports.SortedScores {
  const starts = new Uint32Array(thresholds.length + 1).map((_, cell) => cell);
  return scope.temporary(new wasm.SortedScores(thresholds, starts, NO_NUMBERS));
}

/** Options that several table methods share. */

import { labelScoreChecks } from "../../conformal/label-score.js";
import { number, optional, withMethods } from "../../runtime/options.js";

export function learnerOption<L>() {
  return { learner: optional(withMethods<L>("fit")) };
}

/** For a method that fits a learner of type `L` on one part of the rows and calibrates on the other. */
export function splitOptions<L>() {
  return { ...learnerOption<L>(), calibrationShare: optional(number({ above: 0, below: 1 })) };
}

/** A label score and its settings. Every table method has a seed already. */
export function labelScoreOptions() {
  const { seed: _, ...checks } = labelScoreChecks();
  return checks;
}

/** Conformal prediction for one output: calibration of your own model's outputs, and methods over learners. */

export type { RowContext } from "./calibrator.js";
export { type CrossIntervalCalibration, calibrateBaggedIntervals, calibrateCrossIntervals } from "./cross/intervals.js";
export { type CrossSetCalibration, calibrateCrossSets } from "./cross/sets.js";
export {
  calibrateIntervals,
  type IntervalCalibration,
  type IntervalOptions,
  type Intervals,
  type RegressionOutputs,
} from "./intervals.js";
export { conformalQuantile, quantiles } from "./quantile.js";
export { calibrateScores, type LevelOptions, type ScoreCalibration } from "./scores.js";
export { type ClassifierOutputs, calibrateSets, type LabelSets, type SetCalibration, type SetOptions } from "./sets.js";

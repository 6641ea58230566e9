/** Conformal prediction for one output: calibration of your own model's outputs, and methods over learners. */

export { type IntervalUnions, intervalUnions } from "../distributions/interval-unions.js";
export { type EpicscoreOptions, epicscore } from "./adaptive/epicscore.js";
export {
  calibrateLocalIntervals,
  type LocalIntervalCalibration,
  type LocalIntervalOptions,
  type LocalOutputs,
} from "./adaptive/intervals.js";
export type { LocalCalibrator, LocalThresholds } from "./adaptive/local.js";
export {
  type LocartOptions,
  locart,
  type MondrianOptions,
  mondrian,
  type PartitionThresholds,
} from "./adaptive/partitions.js";
export { intervalLoss, type PlugInOptions, plugInIntervals } from "./adaptive/plug-in.js";
export { calibrateLocalSets, type LocalSetCalibration, type LocalSetOptions } from "./adaptive/sets.js";
export { type Tolerance, type ToleranceOptions, toleranceLevel, toleranceRows } from "./adaptive/tolerance.js";
export type { RowContext } from "./calibrator.js";
export { type ClusteredSetCalibration, type ClusteredSetOptions, calibrateClusteredSets } from "./clustered/sets.js";
export { type CrossIntervalCalibration, calibrateBaggedIntervals, calibrateCrossIntervals } from "./cross/intervals.js";
export { type CrossSetCalibration, calibrateCrossSets } from "./cross/sets.js";
export {
  calibrateOutliers,
  type OutlierCalibration,
  type OutlierOptions,
  type Outliers,
} from "./decisions/outliers.js";
export {
  controlRisk,
  type LearnThenTestOptions,
  learnThenTest,
  type RiskCalibration,
  type RiskOptions,
} from "./decisions/risk.js";
export { calibrateVennAbers, type VennAbersCalibration, type VennAbersProbabilities } from "./decisions/venn-abers.js";
export {
  type BandCalibration,
  type BandOptions,
  type BandOutputs,
  calibrateBand,
} from "./ensemble/band-calibration.js";
export { type ClearModel, type ClearOptions, fitClear } from "./ensemble/clear.js";
export {
  type ClearCalibration,
  type ClearCalibrationOptions,
  type ClearOutputs,
  calibrateClear,
} from "./ensemble/clear-calibration.js";
export { type PcsModel, type PcsOptions, pcsEnsemble } from "./ensemble/pcs.js";
export {
  calibrateIntervals,
  type IntervalCalibration,
  type IntervalOptions,
  type Intervals,
  type RegressionOutputs,
} from "./intervals.js";
export { type SemfTrial, type SemfTuning, type TuneSemfOptions, tuneSemf } from "./latent/search.js";
export { type SemfOptions, semf } from "./latent/semf.js";
export type { SemfModel } from "./latent/semf-model.js";
export {
  calibrateWithMissing,
  type MissingCalibration,
  type MissingCalibrationOptions,
} from "./missing/calibration.js";
export { fitWithMissing, type MissingModel, type MissingOptions } from "./missing/multiply-robust.js";
export { type AdaptiveCalibration, type AdaptiveOptions, calibrateAdaptive } from "./online/adaptive.js";
export { type DriftAlarm, type DriftAlarmOptions, driftAlarm } from "./online/drift-alarm.js";
export { calibrateEnbpi, type EnbpiCalibration, type EnbpiCalibrationOptions } from "./online/enbpi.js";
export { type EnbpiModel, type EnbpiOptions, fitEnbpi } from "./online/enbpi-model.js";
export { calibrateRolling, type RollingCalibration, type RollingOptions } from "./online/rolling.js";
export { auditPartialLabels, type PartialLabelAudit } from "./partial/audit.js";
export { calibratePartialSets, type PartialSetCalibration, type PartialSetOptions } from "./partial/sets.js";
export { calibrateDistributions, type DistributionCalibration } from "./predictive/calibration.js";
export type { PredictiveDistribution } from "./predictive/distribution.js";
export { conformalQuantile } from "./quantile.js";
export { calibrateScores, type LevelOptions, type ScoreCalibration } from "./scores.js";
export { type ClassifierOutputs, calibrateSets, type LabelSets, type SetCalibration, type SetOptions } from "./sets.js";

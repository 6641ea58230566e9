/** How good predictions are: coverage, size, proper losses and calibration diagnostics. */

export type { ByGroup } from "./by-group.js";
export {
  type SizeStrata,
  type SizeStrataOptions,
  sizeStratifiedCoverage,
  type WorstSlab,
  type WorstSlabOptions,
  worstSlabCoverage,
} from "./conditional-coverage.js";
export type { DrawOptions, Forecast } from "./forecast.js";
export { type IntervalMetrics, intervalMetrics } from "./intervals.js";
export type { LabelForecast } from "./label-forecast.js";
export {
  brierScore,
  crps,
  densityLoss,
  type Loss,
  logLoss,
  pinballLoss,
  type WeightedPinballOptions,
  weightedPinballLoss,
} from "./losses.js";
export { hpdValues, type PitOptions, pitValues } from "./pit.js";
export { type Reliability, type ReliabilityBin, reliability } from "./reliability.js";
export { type SetMetrics, setMetrics } from "./sets.js";
export { ksTest, type PitHistogram, pitHistogram, ppCurve, type TestResult } from "./uniformity.js";
export { type SlicedWassersteinOptions, slicedWassersteinDistance, wassersteinDistance } from "./wasserstein.js";

/** Joint prediction regions for several outputs, from the outputs of your own model. For tables, see `fitRegions`. */

export { calibrateRegions, type RegionCalibration, type RegionOptions } from "./calibrate-regions.js";
export { type CoverageErrorOptions, clusterCoverageError, densityProfiles } from "./coverage-error.js";
export { type PartMetrics, type RegionMetrics, regionMetrics } from "./metrics.js";
export type { RegionOutputs } from "./outputs.js";
export type { OutlineOptions, Regions, VolumeOptions, Volumes } from "./regions.js";
export type { Region } from "./shapes/shapes.js";
export { quantileRegions } from "./transport/quantile-regions.js";

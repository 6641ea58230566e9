/** Models that tell noise from lack of data. */

export { type BootstrapModel, type BootstrapOptions, bootstrap } from "./bootstrap.js";
export {
  type EnsembleDistribution,
  type EnsembleParameters,
  ensembleDistribution,
  splitVariance,
  type VarianceSplit,
} from "./ensemble.js";

/** Models that tell noise from lack of data. */

export {
  type BayesianLinearOptions,
  bayesianLinear,
  type GaussianLinearModel,
} from "../learners/linear/gaussian-linear.js";
export {
  deepEnsemble,
  deepEnsembleClassifier,
  monteCarloBatchNorm,
  monteCarloBatchNormClassifier,
  monteCarloDropout,
  monteCarloDropoutClassifier,
  type NetworkEnsembleClassifierModel,
  type NetworkEnsembleClassifierOptions,
  type NetworkEnsembleDistribution,
  type NetworkEnsembleModel,
  type NetworkEnsembleOptions,
} from "../learners/neural/ensembles.js";
export { type BootstrapModel, type BootstrapOptions, bootstrap } from "./bootstrap.js";
export {
  type EnsembleDistribution,
  type EnsembleParameters,
  ensembleDistribution,
  splitVariance,
  type VarianceSplit,
} from "./ensemble.js";

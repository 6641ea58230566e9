/** Models that tell noise from lack of data. */

export {
  type EnsembleDistribution,
  type EnsembleParameters,
  ensembleDistribution,
  type VarianceSplit,
  varianceSplit,
} from "../distributions/ensemble.js";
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
export { type BartModel, type BartOptions, bart } from "./bart.js";
export { type BootstrapModel, type BootstrapOptions, bootstrap } from "./bootstrap.js";
export {
  type GaussianProcessModel,
  type GaussianProcessOptions,
  gaussianProcess,
  type Hyperparameters,
  type SparseGaussianProcessOptions,
  sparseGaussianProcess,
} from "./gaussian-process.js";
export {
  type AcquisitionOptions,
  acquisition,
  type MaximizeOptions,
  type Maximum,
  maximize,
  type Surrogate,
} from "./optimize.js";
export type { SelectionMethod } from "./selection/methods.js";
export {
  type OrthogonalSelection,
  type OrthogonalSelectionOptions,
  type OrthogonalVerdict,
  selectOrthogonal,
} from "./selection/orthogonal.js";
export { type ElicitationOptions, elicitInclusion, screenPredictors } from "./selection/preparation.js";
export type { InclusionPrior, InclusionPriors, PredictorVerdict, Verdict } from "./selection/priors.js";
export { type SelectionOptions, selectVariables } from "./selection/select.js";
export type { SelectionFits, SelectionPosterior, VariableSelection } from "./selection/selection.js";

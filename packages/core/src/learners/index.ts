/** Built-in learners, and the shapes that your own must have to take their place. */

export type { Features, FeaturesLike } from "../runtime/features.js";
export type {
  Classifier,
  ClassifierFitOptions,
  ClassifierLearner,
  DistributionModel,
  FitOptions,
  Learner,
  QuantileFitOptions,
  QuantileLearner,
  QuantileRegressor,
  Regressor,
} from "./learner.js";
export { holdOut, kFold, type Split, type SplitOptions } from "./splits.js";
export {
  type BoostingClassifierModel,
  type BoostingModel,
  gradientBoosting,
  gradientBoostingClassifier,
  type QuantileBoostingModel,
  type QuantileBoostingOptions,
  quantileBoosting,
} from "./trees/boosting.js";
export type { BoostingOptions } from "./trees/boosting-options.js";

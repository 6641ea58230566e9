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

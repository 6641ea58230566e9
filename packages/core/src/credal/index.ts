/** Credal sets, and classifiers that answer with several classes when their data cannot decide. */

export { type AbstentionCosts, type AbstentionOptions, abstentionCosts, type Share } from "./abstention.js";
export {
  type AodeOptions,
  aode,
  type CredalAodeOptions,
  credalAode,
  type SpodeOptions,
  spode,
} from "./classifiers/aode.js";
export type { ClassPrior } from "./classifiers/class-priors.js";
export type {
  Comparison,
  CredalClassifier,
  Explanation,
  PreciseClassifier,
  RejectOptions,
} from "./classifiers/classifier.js";
export {
  type BinningOptions,
  type Discretizer,
  type DiscretizerModel,
  discretizer,
} from "./classifiers/discretizer.js";
export type { CredalForest, TreeBranch, TreeNode } from "./classifiers/forest.js";
export { type NaiveBayesOptions, naiveBayes } from "./classifiers/naive-bayes.js";
export { type NaiveCredalOptions, naiveCredal } from "./classifiers/naive-credal.js";
export type { CredalLearner, PreciseLearner } from "./classifiers/recipe.js";
export { type RobustBayesOptions, robustBayes } from "./classifiers/robust-bayes.js";
export type {
  CredalForestLearner,
  CredalForestOptions,
  CredalTreeOptions,
  EntropyTreeOptions,
} from "./classifiers/trees.js";
export { credalForest, credalTree, entropyTree } from "./classifiers/trees.js";
export type { CountModelOptions } from "./count-model.js";
export type { CredalSet, CredalSetData, DecisionOptions, DecisionRule, EntropyRange } from "./credal-set.js";
export { credalSet } from "./credal-set.js";
export { type CredalEnsemble, credalEnsembleOf, type MemberLikelihood } from "./ensembles/ensemble.js";
export {
  type CredalBayesianOptions,
  type CredalDeepOptions,
  type CredalEnsembleLearner,
  type CredalEnsembleOptions,
  credalBayesianEnsemble,
  credalDeepEnsemble,
  credalEnsembling,
  credalWrapper,
  type RelativeLikelihoodOptions,
  relativeLikelihoodEnsemble,
} from "./ensembles/learners.js";
export { type CutOptions, type LikelihoodData, likelihoodCut } from "./ensembles/likelihood.js";
export {
  type CredalPredictionData,
  type CredalPredictions,
  credalPredictions,
  type Entropies,
  type MembershipOptions,
  type ShapeOptions,
} from "./ensembles/predictions.js";
export {
  type BoundingOptions,
  type ChainData,
  type ImpreciseChain,
  type ImprecisionOptions,
  impreciseChain,
  type LongRunBounds,
} from "./sequences/chain.js";
export { type SequenceClassifier, type SequenceClassifierOptions, sequenceClassifier } from "./sequences/classifier.js";
export { type HmmOptions, type ImpreciseHmm, impreciseHmm } from "./sequences/hmm.js";
export { type CredalNeighbors, type CredalNeighborsOptions, credalNeighbors } from "./sequences/neighbors.js";
export { credalClassifierOf } from "./table-predictor.js";

/** Credal sets, and classifiers that answer with several classes when their data cannot decide. */

export { type AbstentionCosts, type AbstentionOptions, abstentionCosts, type Share } from "./abstention.js";
export { type AodeOptions, aode, type CredalAodeOptions, credalAode, type SpodeOptions, spode } from "./aode.js";
export type { Comparison, CredalClassifier, Explanation, PreciseClassifier, RejectOptions } from "./classifier.js";
export type { CountModelOptions } from "./count-model.js";
export type { Bounds, CredalSet, CredalSetData, DecisionOptions, DecisionRule, EntropyRange } from "./credal-set.js";
export { credalSet } from "./credal-set.js";
export { type BinningOptions, type Discretizer, type DiscretizerModel, discretizer } from "./discretizer.js";
export type { CredalForest, TreeBranch, TreeNode } from "./forest.js";
export { type NaiveBayesOptions, naiveBayes } from "./naive-bayes.js";
export { type NaiveCredalOptions, naiveCredal } from "./naive-credal.js";
export type { CredalLearner, PreciseLearner } from "./recipe.js";
export { type RobustBayesOptions, robustBayes } from "./robust-bayes.js";
export { credalClassifierOf } from "./table-predictor.js";
export type { CredalForestLearner, CredalForestOptions, CredalTreeOptions, EntropyTreeOptions } from "./trees.js";
export { credalForest, credalTree, entropyTree } from "./trees.js";

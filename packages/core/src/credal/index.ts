export type { CountModelOptions } from "./count-model.js";
export type { Bounds, CredalSet, CredalSetData, DecisionOptions, DecisionRule, EntropyRange } from "./credal-set.js";
export { credalSet } from "./credal-set.js";

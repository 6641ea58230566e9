import { CredalClassifier, PreciseClassifier } from "../../credal/classifier.js";
import { CredalSet } from "../../credal/credal-set.js";
import { DiscretizerModel } from "../../credal/discretizer.js";
import { CredalForest } from "../../credal/forest.js";
import { ClassifierSets } from "../../credal/table-predictor.js";

export const CREDAL_KINDS = [
  CredalSet,
  DiscretizerModel,
  PreciseClassifier,
  CredalClassifier,
  CredalForest,
  ClassifierSets,
];

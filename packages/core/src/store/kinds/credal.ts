import { CredalClassifier, PreciseClassifier } from "../../credal/classifiers/classifier.js";
import { DiscretizerModel } from "../../credal/classifiers/discretizer.js";
import { CredalForest } from "../../credal/classifiers/forest.js";
import { CredalSet } from "../../credal/credal-set.js";
import { ClassifierSets } from "../../credal/table-predictor.js";

export const CREDAL_KINDS = [
  CredalSet,
  DiscretizerModel,
  PreciseClassifier,
  CredalClassifier,
  CredalForest,
  ClassifierSets,
];

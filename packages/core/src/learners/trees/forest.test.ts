import {
  adaBoost,
  decisionTree,
  decisionTreeClassifier,
  distributionalForest,
  extraTrees,
  extraTreesClassifier,
  quantileForest,
  randomForest,
  randomForestClassifier,
} from "leeway/learners";
import { describe } from "vitest";
import { checkClassifier, checkLearner, checkRegressor } from "../../../../../test/support/check-learner.js";
import { toNested } from "../../runtime/rows.js";

checkRegressor("randomForest", randomForest({ trees: 30 }));
checkRegressor("extraTrees", extraTrees({ trees: 30 }));
checkRegressor("decisionTree", decisionTree());
checkRegressor("adaBoost", adaBoost());
checkClassifier("randomForestClassifier", randomForestClassifier({ trees: 30 }));
checkClassifier("extraTreesClassifier", extraTreesClassifier({ trees: 30 }));
checkClassifier("decisionTreeClassifier", decisionTreeClassifier());
describe("quantileForest", () => {
  checkLearner(quantileForest({ trees: 30 }), (model, x) => toNested(model.quantiles(x, [0.05, 0.95])));
});
describe("distributionalForest", () => {
  checkLearner(distributionalForest({ trees: 30 }), (model, x) => Array.from(model.distribution(x).sample(1).data));
});

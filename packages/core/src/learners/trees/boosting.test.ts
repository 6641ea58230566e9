import { gradientBoosting, gradientBoostingClassifier, quantileBoosting } from "leeway/learners";
import { describe } from "vitest";
import { checkClassifier, checkLearner, checkRegressor } from "../../../../../test/support/check-learner.js";
import { toNested } from "../../runtime/rows.js";

checkRegressor("gradientBoosting", gradientBoosting());
checkClassifier("gradientBoostingClassifier", gradientBoostingClassifier());
describe("quantileBoosting", () => {
  checkLearner(quantileBoosting(), (model, x) => toNested(model.quantiles(x, [0.05, 0.95])));
});

import { gradientBoosting, gradientBoostingClassifier } from "leeway/learners";
import { checkTableMethod } from "../support/check-method.js";

// These are held to the level itself, which they reach in practice, and not just to the 2 × level − 1 they prove.
const learner = gradientBoosting({ trees: 10, learningRate: 0.3 });
checkTableMethod("intervals/cv-plus", { learner, members: 4 });
checkTableMethod("intervals/jackknife-plus", { learner }, { rows: 29 });
checkTableMethod("intervals/jackknife-plus-bootstrap", { learner, members: 12 });
checkTableMethod("sets/cross-conformal", { learner: gradientBoostingClassifier({ trees: 10 }), members: 3 });

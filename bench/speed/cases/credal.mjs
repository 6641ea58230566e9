// Fitting the credal classifiers at 100,000 and 1,000,000 rows, where linear time means a growth of about 10.

import * as credal from "leeway/credal";
import { matrix, seeded, vector } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

const [COLUMNS, CATEGORIES, CLASSES] = [10, 4, 3];

/** Each cell follows the class one time in five. */
function categorical(rows) {
  const random = seeded(1);
  const y = vector(rows, () => random.below(CLASSES));
  const cells = matrix(rows, COLUMNS, (i) => (random.uniform() < 0.2 ? y[i] : random.below(CATEGORIES)));
  return { x: { ...cells, categories: new Array(COLUMNS).fill(CATEGORIES) }, y };
}

function numeric({ x: { data, rows, columns }, y }) {
  const random = seeded(2);
  return { x: { data: data.map((value) => value + random.normal()), rows, columns }, y };
}

function* growth(name, learner, [small, large]) {
  const [before, after] = [small, large].map(({ x, y }) => measure(() => learner.fit(x, y), { repeats: 3 }));
  yield { work: `${name}, fit 10^5 x ${COLUMNS}`, ours: before };
  yield {
    work: `${name}, fit 10^6 x ${COLUMNS} (${(after.seconds / before.seconds).toFixed(1)} times as long)`,
    ours: after,
  };
}

function* besideScikitLearn({ x, y }) {
  const fit = measure(() => credal.naiveBayes().fit(x, y));
  const predict = measure(() => fit.result.probabilities(x).data);
  const cautious = credal.naiveCredal().fit(x, y);
  const theirs = python("credal_naive_bayes", { x, y });
  const [peer, agree] = ["scikit-learn CategoricalNB", agrees(predict.result.subarray(0, 300), theirs.predict.result)];
  yield { work: "naiveBayes, fit 10^5 x 10", ours: fit, peer, theirs: theirs.fit, agree };
  yield { work: "naiveBayes, probabilities of 10^5", ours: predict, peer, theirs: theirs.predict, agree };
  yield { work: "naiveCredal, sets of 10^5", ours: measure(() => cautious.predict(x)) };
}

export default function* () {
  const tables = [100_000, 1_000_000].map(categorical);
  yield* besideScikitLearn(tables[0]);
  yield* growth("naiveCredal", credal.naiveCredal(), tables);
  yield* growth("naiveCredal with MDL bins", credal.naiveCredal(), tables.map(numeric));
  yield* growth("robustBayes", credal.robustBayes(), tables);
  yield* growth("credalAode", credal.credalAode(), tables);
  yield* growth("credalTree", credal.credalTree(), tables);
  // The number of tied splits depends on the data, so only a forest of fixed depth does comparable work.
  yield* growth("credalForest of depth 3", credal.credalForest({ depth: 3 }), tables);
}

// Ramoni and Sebastiani's robust Bayes classifier: five replicates of five-fold cross-validation.

import { abstentionCosts, naiveBayes, robustBayes } from "leeway/credal";
import { accuracy, compare, folds, gather, percent, readArff } from "../credal/data.mjs";

const FIGURES = "gaps skipped / gaps as a value / strong dominance accuracy / its coverage / complete-admissible";
/** The published figures, the tolerance, and a wider one for coverage. */
const PUBLISHED = {
  vote: [[90.02, 90.21, 92.05, 94.94, 90.21], 0.7],
  mushroom: [[98.53, 98.4, 99.04, 98.88, 98.7], 0.2],
  "breast.w": [[97.42, 97.42, 97.49, 99.65, 97.23], 1],
  hepatitis: [[85.03, 85.16, 90.5, 76.45, 85.55], 2.5],
  sick: [[91.6, 90.87, 97.53, 86.3, 92.46], 2.5, 6],
};

export default async function* (folder) {
  for (const [name, [published, tolerance, forCoverage = tolerance]] of Object.entries(PUBLISHED)) {
    const pool = {};
    for (const [training, test] of folds(await readArff(folder, name), 5, 5)) {
      const fit = (learner) => learner.fit(training.x, training.y);
      const precise = (gaps) => fit(naiveBayes({ priorStrength: 1, bins: 4, gaps })).predict(test.x);
      const robust = fit(robustBayes());
      const answers = { set: robust.predict(test.x), prediction: robust.bestGuess(test.x) };
      gather(pool, { ...answers, actual: test.y, skip: precise("skip"), category: precise("category") });
    }
    const { actual, set, prediction, skip, category } = pool;
    const costs = abstentionCosts({ actual, set, prediction });
    const robust = [costs.singleAccuracy, costs.determinacy, costs.accuracy].map(({ value }) => value);
    const shares = [accuracy(actual, skip), accuracy(actual, category), ...robust];
    const tolerances = shares.map((_, i) => (i === 3 ? forCoverage : tolerance));
    yield {
      ...compare("Ramoni and Sebastiani", `${name}: ${FIGURES}`, published, shares, tolerances, 2),
      note: `Break-even cost of abstaining, in per cent of an error's: ${percent(costs.breakEvenRatio)}.`,
    };
  }
}

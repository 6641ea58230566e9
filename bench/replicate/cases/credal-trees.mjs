// The trees of Crossman, Abellán, Augustin and Coolen on data with ordered classes, by ten-fold cross-validation.

import { credalForest, credalTree, entropyTree } from "leeway/credal";
import { setMetrics } from "leeway/metrics";
import { mean } from "../../support/random.mjs";
import { accuracy, folds, gather, percent, readArff } from "../credal/data.mjs";
import { differsOverTenFolds } from "../credal/significance.mjs";

const SOURCE = "Crossman and others";
const TREES = {
  Dirichlet: credalTree(),
  "ordinal NPI": credalTree({ imprecision: "ordinal-npi" }),
  gain: entropyTree(),
  "gain ratio": entropyTree({ criterion: "gain-ratio" }),
};

export default async function* (folder) {
  const leads = [];
  for (const name of ["car", "nursery", "eucalyptus"]) {
    const table = await readArff(folder, name);
    const [scores, forest] = [{}, {}];
    for (const [training, test] of folds(table, 10, 1)) {
      const predict = (learner) => learner.fit(training.x, training.y, { classes: table.classes }).predict(test.x);
      for (const [tree, learner] of Object.entries(TREES))
        gather(scores, { [tree]: [accuracy(test.y, predict(learner).flat())] });
      gather(forest, { actual: test.y, set: predict(credalForest()) });
    }
    const { determinacy, coverage } = setMetrics(forest);
    yield {
      source: SOURCE,
      figure: `${name}, accuracy: ${Object.keys(TREES).join(" / ")}`,
      measured: Object.values(scores)
        .map((values) => percent(mean(values)))
        .join(" / "),
      note: `The forest is determinate on ${percent(determinacy)} and holds the class on ${percent(coverage)}.`,
    };
    leads.push(scores.Dirichlet.map((score, fold) => score - scores["ordinal NPI"][fold]));
  }
  const wins = (among) => [1, -1].map((sign) => among.filter((lead) => sign * mean(lead) > 0).length).join(" to ");
  yield {
    source: SOURCE,
    figure: "wins of the Dirichlet tree against the ordinal NPI tree",
    published: "14 to 6",
    measured: wins(leads),
    note: `By paired t-test, ${wins(leads.filter(differsOverTenFolds))}. The source does not name its data sets.`,
  };
}

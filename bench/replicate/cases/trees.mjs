// Tree learners beside LightGBM, scikit-learn and quantile-forest, at equal settings and on equal folds.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as learners from "leeway/learners";
import { python } from "../../speed/measure.mjs";
import { mean, seeded } from "../../support/random.mjs";

const FOLDS = 3;
const PROBABILITIES = [0.05, 0.5, 0.95];
const BOOSTING = { trees: 200, learningRate: 0.1, leaves: 31, leafSize: 20, penalty: 0 };
const FOREST = { trees: 50, leafSize: 5, columnShare: 0.5 };

/** The lines of a file that hold only numbers. */
function readNumbers(folder, name) {
  const lines = readFileSync(join(folder, name), "utf8").trim().split("\n");
  return lines.map((line) => line.split(",").map(Number)).filter((row) => row.length > 0 && row.every(Number.isFinite));
}

/** Tables whose last column is the target. */
function* tables(data) {
  const read = (name) => readNumbers(join(data, "regression"), name);
  const output = read("powerplant_y.csv");
  yield ["California housing", read("california_housing.csv")];
  yield ["kin8nm", read("kin8nm.csv")];
  yield ["naval propulsion", read("naval_propulsion_plant.csv")];
  yield ["power plant", read("powerplant_X.csv").map((row, i) => [...row, ...output[i]])];
}

function squared(learner) {
  return (x, y, fresh, actual) =>
    mean(
      learner
        .fit(x, y)
        .predict(fresh)
        .map((value, i) => (actual[i] - value) ** 2),
    );
}

function pinball(learner) {
  return (x, y, fresh, actual) => {
    const { data, columns } = learner.fit(x, y, { probabilities: PROBABILITIES }).quantiles(fresh, PROBABILITIES);
    const errors = data.map((value, i) => actual[Math.floor(i / columns)] - value);
    return mean(errors.map((error, i) => error * (PROBABILITIES[i % columns] - (error < 0))));
  };
}

/** Classifies the target as above or below that of a middle row. */
function logLoss(learner) {
  return (x, y, fresh, actual) => {
    const cut = y.toSorted((a, b) => a - b)[y.length >> 1];
    const { data } = learner
      .fit(
        x,
        y.map((value) => value >= cut),
      )
      .probabilities(fresh);
    return mean(actual.map((value, i) => -Math.log(data[2 * i + (value >= cut)])));
  };
}

function comparisons() {
  return [
    ["boosting", "LightGBM", "squared error", squared(learners.gradientBoosting(BOOSTING))],
    ["quantileBoosting", "LightGBM", "pinball loss", pinball(learners.quantileBoosting(BOOSTING))],
    ["classifier", "LightGBM", "log loss", logLoss(learners.gradientBoostingClassifier(BOOSTING))],
    ["forest", "scikit-learn's random forest", "squared error", squared(learners.randomForest(FOREST))],
    ["extra", "scikit-learn's extra trees", "squared error", squared(learners.extraTrees(FOREST))],
    ["adaBoost", "scikit-learn's AdaBoost", "squared error", squared(learners.adaBoost())],
    ["tree", "scikit-learn's tree", "squared error", squared(learners.decisionTree({ leafSize: 20, complexity: 0 }))],
    ["quantileForest", "quantile-forest", "pinball loss", pinball(learners.quantileForest(FOREST))],
  ];
}

export default function* (data) {
  for (const [name, ordered] of tables(data)) {
    const rows = seeded(1).shuffled(ordered);
    const table = { data: Float64Array.from(rows.flat()), rows: rows.length, columns: rows[0].length };
    const settings = { folds: FOLDS, probabilities: PROBABILITIES, boosting: BOOSTING, forest: FOREST };
    const theirs = python("trees_accuracy", { table, ...settings });
    const folds = Array.from({ length: FOLDS }, (_, fold) =>
      [false, true].flatMap((isHeld) => {
        const part = rows.filter((_, i) => (i % FOLDS === fold) === isHeld);
        return [part.map((row) => row.slice(0, -1)), part.map((row) => row.at(-1))];
      }),
    );
    for (const [key, source, loss, score] of comparisons()) {
      // The other peers are slow, so they get the first fold only.
      const used = source === "LightGBM" ? folds : folds.slice(0, 1);
      const [published, measured] = [theirs[key], mean(used.map((fold) => score(...fold)))];
      const note = `ratio ${(measured / published).toFixed(3)}`;
      yield { source, figure: `${name}, ${loss}`, published, measured, ok: measured <= 1.03 * published, note };
    }
  }
}

// CM-MRL. The source's tables do not match its generator, so the reference is an independent recomputation.

import { calibrateIntervals, conformalQuantile, fitIntervals } from "leeway";
import { calibrateWithMissing, fitWithMissing } from "leeway/conformal";
import { gaussianDistribution } from "leeway/density";
import { leastSquares, logistic } from "leeway/learners";
import { mean, seeded, vector } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";
import { averageTrials, divide, measureIntervals, toColumns, toRecords } from "../intervals.mjs";

const source = "Tang, Wang, Zhou, Jiang and Kong, CM-MRL";
const REPEATS = 100;

const NOISES = {
  A: (random) => random.normal(),
  B: (random) => random.normal() / Math.sqrt(mean(vector(3, () => random.normal() ** 2))),
  C: (random, x) => 0.6 * (0.6 + 0.2 * x[0]) * random.normal(),
  H: (random, x) => (1 + x[1]) * random.normal(),
};

/** Coverage and width, in the order printed, corrected, complete cases, imputed, weighted. */
const RECOMPUTED = {
  A: [0.825, 2.73, 0.899, 3.31, 0.9, 3.31, 0.824, 2.72, 0.902, 3.34],
  B: [0.831, 3.65, 0.9, 4.77, 0.902, 4.79, 0.829, 3.63, 0.903, 4.84],
  C: [0.825, 2.61, 0.898, 3.19, 0.898, 3.18, 0.823, 2.61, 0.902, 3.22],
  H: [0.775, 3.57, 0.896, 5.21, 0.805, 3.87, 0.771, 3.53, 0.9, 5.27],
};

function simulate(noise, seed) {
  const random = seeded(seed);
  const draw = () => {
    const x = [5 + random.normal(), random.below(2), random.normal(), random.normal()];
    const y = 3.5 + 0.5 * x[0] + 2 * x[1] + x[2] + x[3] + noise(random, x);
    return { x, y, isSeen: random.uniform() < 1 / (1 + Math.exp(5 * x[1] - 3.5)) };
  };
  return [1500, 900, 600].map((length) => Array.from({ length }, draw));
}

const hide = (rows) => toColumns(rows.map(({ x, y, isSeen }) => ({ x, y: isSeen ? y : null })));
const complete = (rows) => toColumns(rows.filter(({ isSeen }) => isSeen));

function trial(scenario, seed) {
  const [training, calibration, fresh] = simulate(NOISES[scenario], seed);
  const [seen, held, test, heldSeen] = [complete(training), hide(calibration), toColumns(fresh), complete(calibration)];
  const line = leastSquares().fit(seen.x, seen.y);
  const [byGroup, byAll] = [(x) => x.map((row) => row[1]), (x) => x].map((pick) => {
    const model = logistic({ penalty: 0 }).fit(
      pick(toColumns(training).x),
      training.map(({ isSeen }) => isSeen),
    );
    return (x) => model.probabilities(pick(x)).data.filter((_, at) => at % 2);
  });
  const errors = line.predict(seen.x).map((fitted, i) => (seen.y[i] - fitted) ** 2);
  const spreads = [0, 1].map((group) =>
    Math.sqrt(mean(errors.filter((_, i) => scenario !== "H" || seen.x[i][1] === group))),
  );
  const [prediction, deviation] = [line.predict(held.x), held.x.map((row) => spreads[row[1]])];
  const models = {
    propensities: [byGroup(held.x), byAll(held.x)],
    outcomes: [gaussianDistribution({ mean: prediction, deviation })],
  };
  const outputs = { prediction: line.predict(test.x) };
  const measure = (intervals) => measureIntervals(test.y, intervals, 0.9);
  const robust = (asPrinted) => calibrateWithMissing({ actual: held.y, prediction, ...models }, { asPrinted, seed });
  const observed = { actual: heldSeen.y, prediction: line.predict(heldSeen.x) };
  const inverse = (x) => byAll(x).map((chance) => 1 / chance);
  // An imputed row's score is its mean absolute error over 100 draws, as in the source.
  const random = seeded(REPEATS + seed);
  const meanSize = () => mean(vector(100, () => Math.abs(random.normal())));
  const imputed = conformalQuantile(
    held.y.map((y, i) => (y === null ? deviation[i] * meanSize() : Math.abs(y - prediction[i]))),
  );
  const known = hide([...training, ...calibration]);
  return {
    "as printed": measure(robust(true).predict(outputs)),
    corrected: measure(robust(false).predict(outputs)),
    "complete cases": measure(calibrateIntervals(observed).predict(outputs)),
    "impute, then split": measure({
      lower: outputs.prediction.map((p) => p - imputed),
      upper: outputs.prediction.map((p) => p + imputed),
    }),
    weighted: measure(
      calibrateIntervals({ ...observed, weight: inverse(heldSeen.x) }).predict({ ...outputs, weight: inverse(test.x) }),
    ),
    "whole method": measure(
      fitWithMissing(known.x, known.y, {
        learner: leastSquares(),
        calibrationShare: 0.375,
        draws: 20,
        seed,
      }).predict(test.x),
    ),
  };
}

const pair = ({ coverage, meanWidth }) => `${coverage.toFixed(3)} / ${meanWidth.toPrecision(3)}`;

async function* trialData(data) {
  const { rows } = await loadTable(data, "regression/ACTG175.txt");
  const inputs = ["treat", "cd40", "age", "wtkg", "race", "gender", "str2", "offtrt"];
  const patients = rows.map((row) => ({ x: inputs.map((name) => row[name]), y: row.cd496 }));
  const results = averageTrials(30, (seed) => {
    const [known, test] = divide(patients, [0.8], seed).map(toRecords);
    const seen = test.filter(({ y }) => y !== null);
    const measure = (method) => {
      const model = fitIntervals(known, {
        target: "y",
        method,
        learner: leastSquares(),
        calibrationShare: 0.375,
        seed,
      });
      return [
        method,
        measureIntervals(
          seen.map(({ y }) => y),
          model.predict(seen),
          0.9,
        ),
      ];
    };
    return Object.fromEntries(["split", "cm-mrl", "propensity-weighted"].map(measure));
  });
  const published = { split: "0.899 / 170.35", "cm-mrl": "0.889 / 166.71" };
  for (const [method, result] of Object.entries(results)) {
    const note = "30 splits, observed rows only; the published widths are out of reach in CD4 counts";
    yield {
      source,
      figure: `ACTG 175, ${method}, coverage / width`,
      published: published[method],
      measured: pair(result),
      note,
    };
  }
}

export default async function* (data) {
  for (const [scenario, reference] of Object.entries(RECOMPUTED)) {
    const results = Object.entries(averageTrials(REPEATS, (seed) => trial(scenario, seed)));
    for (const [at, [method, result]] of results.entries()) {
      const [coverage, meanWidth] = reference.slice(2 * at);
      yield {
        source,
        figure: `Scenario ${scenario}, ${method}, coverage / width`,
        published: coverage && pair({ coverage, meanWidth }),
        measured: pair(result),
        ok:
          coverage &&
          Math.abs(result.coverage - coverage) <= 0.01 &&
          Math.abs(result.meanWidth / meanWidth - 1) <= 0.03,
        note: `${REPEATS} repeats, against a recomputation`,
      };
    }
  }
  yield* trialData(data);
}

// Boosting and quantile forests, on Friedman's first function with extra columns of noise.

import { gradientBoosting, quantileForest } from "leeway/learners";
import { RandomForestRegression } from "ml-random-forest";
import { matrix, mean, seeded, vector } from "../../support/random.mjs";
import { measure, python } from "../measure.mjs";

function friedman(rows, columns, seed) {
  const random = seeded(seed);
  const x = matrix(rows, columns, random.uniform);
  const y = vector(rows, (i) => {
    const [a, b, c, d, e] = x.data.subarray(i * columns);
    return 10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e + random.normal();
  });
  return { x, y };
}

/** Changes the inputs by a hair, so that no timed fit can reuse the binning of the one before. */
function nudged(x) {
  x.data[0] += 1e-12;
  return x;
}

const squaredError = (prediction, y) => mean(y.map((value, i) => (value - prediction[i]) ** 2));
const isWithin3Percent = (ours, theirs) => ours <= 1.03 * theirs;

function* boosting() {
  const [{ x, y }, test] = [friedman(100_000, 20, 1), friedman(100_000, 20, 2)];
  const settings = { trees: 100, learningRate: 0.1, leaves: 31, leafSize: 20, penalty: 0 };
  const fit = measure(() => gradientBoosting(settings).fit(nudged(x), y), { repeats: 3 });
  const predict = measure(() => fit.result.predict(test.x), { repeats: 3 });
  const rows = Array.from({ length: 1000 }, (_, i) => [test.x.data.subarray(20 * i, 20 * i + 20)]);
  const single = measure(() => rows.map((row) => fit.result.predict(row)));
  const theirs = python("trees_boosting", { x, y, fresh: test.x, settings });
  const agree = isWithin3Percent(squaredError(predict.result, test.y), squaredError(theirs.predict.result, test.y));
  const peer = "LightGBM";
  yield { work: "boosting, fit 10^5 x 20", ours: fit, peer, theirs: theirs.fit, target: 1 / 1.3, agree };
  yield { work: "boosting, predict 10^5", ours: predict, peer, theirs: theirs.predict, target: 1, agree };
  yield { work: "boosting, 1,000 one-row predictions", ours: single, peer, theirs: theirs.single };
}

function* forest() {
  const [{ x, y }, test] = [friedman(10_000, 10, 3), friedman(10_000, 10, 4)];
  const [settings, probabilities] = [{ trees: 100, leafSize: 5 }, [0.05, 0.5, 0.95]];
  const fit = measure(() => quantileForest({ ...settings, columnShare: 0.5 }).fit(nudged(x), y), { repeats: 3 });
  const predict = measure(() => fit.result.quantiles(test.x, probabilities).data, { repeats: 3 });
  const theirs = python("trees_forest", {
    x,
    y,
    fresh: test.x,
    probabilities,
    settings: { ...settings, triedColumns: 5 },
  });
  const pinball = (quantiles) => {
    const errors = quantiles.map((value, i) => test.y[Math.floor(i / 3)] - value);
    return mean(errors.map((error, i) => error * (probabilities[i % 3] - (error < 0))));
  };
  const agree = isWithin3Percent(pinball(predict.result), pinball(theirs.whole.result));
  const peer = "quantile-forest";
  yield { work: "quantile forest, fit 10^4 x 10", ours: fit, peer, theirs: theirs.fit, target: 2, agree };
  yield { work: "quantile forest, predict 10^4", ours: predict, peer, theirs: theirs.whole, target: 2, agree };
  // By default the peer approximates: it keeps one target for each leaf, where we keep them all.
  const shortcut = `${peer}, one target a leaf`;
  yield { work: "quantile forest, predict 10^4", ours: predict, peer: shortcut, theirs: theirs.sampled, target: 2 };
}

/** A smaller task, since the peer's time grows with the square of the rows. */
function* javascriptForest() {
  const [{ x, y }, test] = [friedman(1000, 10, 5), friedman(1000, 10, 6)];
  const nested = ({ data, rows }) => Array.from({ length: rows }, (_, i) => [...data.subarray(10 * i, 10 * i + 10)]);
  const [rows, targets] = [nested(x), [...y]];
  const ours = measure(() => quantileForest({ trees: 10, leafSize: 2, columnShare: 1 }).fit(nudged(x), y));
  const options = {
    nEstimators: 10,
    maxFeatures: 10,
    replacement: false,
    noOOB: true,
    treeOptions: { minNumSamples: 3 },
  };
  const fitPeer = () => {
    const model = new RandomForestRegression(options);
    model.train(rows, targets);
    return model;
  };
  const theirs = measure(fitPeer, { repeats: 1 });
  const errors = [ours.result.predict(test.x), theirs.result.predict(nested(test.x))].map((p) =>
    squaredError(p, test.y),
  );
  const agree = isWithin3Percent(...errors);
  yield {
    work: "quantile forest, fit 1,000 x 10, 10 trees",
    ours,
    peer: "ml-random-forest",
    theirs,
    target: 30,
    agree,
  };
}

export default function* () {
  yield* boosting();
  yield* forest();
  yield* javascriptForest();
}

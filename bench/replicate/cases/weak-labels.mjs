// Learning from beliefs about labels: Rolf et al., "Resolving label uncertainty with implicit posterior models".

import {
  clusteringNetwork,
  coarsePrior,
  impliedPosterior,
  labelPrior,
  nameClusters,
  priorNetwork,
  rankedPairNetwork,
} from "leeway/learners";
import { mean, seeded } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

const source = "Rolf et al., implicit posterior models";
const upTo = (length) => Array.from({ length }, (_, index) => index);
const classes = upTo(10);
const accuracy = (found, actual) => mean(actual.map((label, i) => Number(label === found[i])));
const PLAIN = {
  hidden: [64],
  optimizer: "adam",
  learningRate: 1e-3,
  epochs: 100,
  validationShare: 0,
  averageWeights: false,
  standardize: false,
};

async function digitSplits(data) {
  const { rows } = await loadTable(data, "imprecise/optdigits.csv");
  const digits = rows.map(Object.values).map((row) => ({ x: row.slice(0, 64).map((v) => v / 16), y: Number(row[64]) }));
  const part = (some) => ({ x: some.map(({ x }) => x), y: some.map(({ y }) => y) });
  return upTo(3).map((seed) => {
    const shuffled = seeded(seed).shuffled(digits);
    return { seed, train: part(shuffled.slice(0, 4496)), test: part(shuffled.slice(4496)) };
  });
}

function negativeAccuracy(splits, negatives, options) {
  const ofSplit = ({ seed, train, test }) => {
    const random = seeded(100 + seed);
    const excluded = train.y.map((y) => random.shuffled(classes.filter((k) => k !== y)).slice(0, negatives));
    const model = priorNetwork({ ...options, seed }).fit(train.x, labelPrior({ classes, excluded }));
    return accuracy(model.predict(test.x), test.y);
  };
  return mean(splits.map(ofSplit));
}

function* digits(splits) {
  for (const [negatives, references] of [
    [1, { rq: 0.941, qr: 0.938, union: 0.936, "cross-entropy": 0.56 }],
    [5, { rq: 0.968, qr: 0.969, union: 0.968, "cross-entropy": 0.95 }],
  ]) {
    for (const [loss, published] of Object.entries(references)) {
      const found = negativeAccuracy(splits, negatives, { ...PLAIN, loss });
      const ok = loss === "cross-entropy" ? undefined : Math.abs(found - published) <= 0.025;
      const figure = `optdigits, ${negatives} negative, ${loss}`;
      yield { source, figure, published, measured: found.toFixed(3), ok, note: "reference value; 3 splits" };
    }
  }
  for (const standardize of [true, false]) {
    const measured = negativeAccuracy(splits, 1, { standardize }).toFixed(3);
    yield { source, figure: `optdigits, 1 negative, defaults with standardize: ${standardize}`, measured };
  }
  const [{ train, test }] = splits;
  const { below } = seeded(7);
  const pairs = upTo(30_000).map(() => [below(4496), below(4496)].sort((i, j) => train.y[i] - train.y[j]));
  const ranked = rankedPairNetwork({ ...PLAIN, epochs: 20 }).fit(train.x, pairs, { classes });
  const measured = accuracy(ranked.predict(test.x), test.y).toFixed(3);
  yield {
    source,
    figure: "optdigits, ranked pairs",
    published: 0.969,
    measured,
    note: "published: MNIST, training rows",
  };
}

/** Accuracy, mean intersection over union and area under the ROC curve, from the probabilities of class 1. */
function segmentationScores({ data }, actual) {
  const shares = actual.map((_, pixel) => data[2 * pixel + 1]);
  const found = shares.map((share) => Number(share > 0.5));
  const count = (holds) => actual.filter((y, i) => holds(y, found[i])).length;
  const overlap = (k) => count((y, z) => y === k && z === k) / count((y, z) => y === k || z === k);
  const [negatives, positives] = [0, 1].map((k) => shares.filter((_, i) => actual[i] === k));
  const area = mean(positives.map((high) => mean(negatives.map((low) => (1 + Math.sign(high - low)) / 2))));
  return [accuracy(found, actual), (overlap(0) + overlap(1)) / 2, area].map((value) => value.toFixed(3)).join(", ");
}

/** A noisy 64 by 64 image of blobs, labeled only by the tenths of each 16 by 16 block that they fill. */
function* image() {
  const { normal, below } = seeded(1);
  const place = (pixel) => [pixel % 64, Math.floor(pixel / 64)];
  const actual = upTo(4096)
    .map(place)
    .map(([u, v]) => Number(Math.sin(u / 4) * Math.sin(v / 5) + (u - v) / 64 > 0.1));
  const x = actual.map((y) => [2.5 * y + normal(), 2.5 * y + normal()]);
  const block = (pixel) => place(pixel).reduce((index, at) => 4 * index + (at >> 4), 0);
  const filled = upTo(16).map((index) => mean(actual.filter((_, pixel) => block(pixel) === index)));
  const coarse = actual.map((_, pixel) => Math.min(9, Math.floor(10 * filled[block(pixel)])));
  const prior = coarsePrior(
    { coarse, table: classes.map((c) => [0.95 - 0.1 * c, 0.05 + 0.1 * c]) },
    { width: 64, blur: 2 },
  );
  const probabilities = priorNetwork({ hidden: [16] })
    .fit(x, prior)
    .probabilities(x);
  const neighborhood = { width: 64, large: 30, method: "self-similarity" };
  const clusters = clusteringNetwork({ clusters: 4, hidden: [16], epochs: 20, neighborhood }).fit(x);
  const known = upTo(40).map(() => below(4096));
  const named = nameClusters({
    labeled: clusters.probabilities(known.map((pixel) => x[pixel])),
    actual: known.map((pixel) => actual[pixel]),
    probabilities: clusters.probabilities(x),
  });
  for (const [name, found] of Object.entries({
    "coarse prior": prior,
    "RQ network": probabilities,
    "implied posterior": impliedPosterior({ probabilities, prior }),
    "self-similarity clusters, named by 40 pixels": named.probabilities,
  })) {
    yield {
      source,
      figure: `simulated image, ${name}: accuracy, IoU, AUC`,
      measured: segmentationScores(found, actual),
    };
  }
}

export default async function* (data) {
  yield* digits(await digitSplits(data));
  yield* image();
}

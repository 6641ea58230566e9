// Calibration from arrays.

import { calibrateIntervals, calibrateSets, conformalQuantile } from "leeway";
import { quantile } from "simple-statistics";
import { matrix, mean, seeded, vector } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

function* threshold(random) {
  const scores = vector(1e6, () => Math.abs(random.normal()));
  const work = "conformal quantile of 10^6 scores";
  const ours = measure(() => conformalQuantile(scores, 0.9), { repeats: 21 });
  const numpy = python("partition", { scores });
  yield { work, ours, peer: "numpy.partition", theirs: numpy, target: 1, agree: ours.result === numpy.result };
  for (const [suffix, input] of [
    ["", scores],
    [" in a plain array", Array.from(scores)],
  ]) {
    const [ours, theirs] = [conformalQuantile, quantile].map((find) =>
      measure(() => find(input, 0.9), { repeats: 21 }),
    );
    // simple-statistics interpolates between neighboring scores.
    const agree = agrees([ours.result], [theirs.result], 1e-4);
    yield { work: work + suffix, ours, peer: "simple-statistics", theirs, target: 5, agree };
  }
}

function widenBlindly(prediction, margin) {
  const [lower, upper] = [new Float64Array(prediction.length), new Float64Array(prediction.length)];
  for (let i = 0; i < prediction.length; i++) {
    lower[i] = prediction[i] - margin;
    upper[i] = prediction[i] + margin;
  }
  return { lower, upper };
}

function* intervals(random) {
  const [prediction, fresh] = [vector(1e5, random.normal), vector(1e6, random.normal)];
  const actual = prediction.map((value) => value + random.normal());
  const [group, freshGroup] = [1e5, 1e6].map((rows) => vector(rows, () => random.below(10)));
  const peers = python("intervals", { actual, prediction, fresh, group, freshGroup });
  const pooled = measure(() => calibrateIntervals({ actual, prediction }).predict({ prediction: fresh }), {
    repeats: 21,
  });
  const grouped = measure(
    () => calibrateIntervals({ actual, prediction, group }).predict({ prediction: fresh, group: freshGroup }),
    { repeats: 21 },
  );
  for (const [suffix, ours, timings] of [
    ["", pooled, peers.pooled],
    [", 10 groups", grouped, peers.grouped],
  ]) {
    const [[peer, theirs]] = Object.entries(timings).sort((a, b) => a[1].seconds - b[1].seconds);
    const agree = agrees(ours.result.upper.subarray(0, 100), theirs.result, 1e-3);
    yield { work: `calibrate 10^5, then 10^6 intervals${suffix}`, ours, peer, theirs, target: 3, agree };
  }
  const floor = measure(() => widenBlindly(fresh, 1.5), { repeats: 21 });
  yield {
    work: "for scale: a bare JavaScript loop over the 10^6, without calibration or checks",
    ours: floor,
    peer: "crepes",
    theirs: peers.pooled.crepes,
  };
}

function* adaptiveSets(random) {
  const [rows, columns] = [20_000, 1000];
  const all = matrix(rows, columns, () => Math.exp(3 * random.normal()));
  const actual = vector(rows, (i) => {
    const row = all.data.subarray(i * columns, (i + 1) * columns);
    const total = row.reduce((sum, value) => sum + value);
    row.set(row.map((value) => value / total));
    return random.pick(row);
  });
  const half = (index) => ({
    data: all.data.subarray((index * rows * columns) / 2, ((index + 1) * rows * columns) / 2),
    rows: rows / 2,
    columns,
  });
  const [known, fresh, labels] = [half(0), half(1), actual.subarray(0, rows / 2)];
  const classes = Array.from({ length: columns }, (_, label) => label);
  const ours = measure(() =>
    calibrateSets({ actual: labels, probabilities: known, classes }, { score: "aps" }).predict({
      probabilities: fresh,
    }),
  );
  const theirs = python("adaptive_sets", { known, fresh, labels });
  // Both are randomised, so only their mean sizes can agree.
  const agree = agrees([mean(ours.result.map((set) => set.length))], [theirs.result], 0.03);
  yield { work: "APS, 20,000 rows x 1,000 classes", ours, peer: "MAPIE", theirs, target: 5, agree };
}

export default function* calibration() {
  for (const run of [threshold, intervals, adaptiveSets]) yield* run(seeded(1));
}

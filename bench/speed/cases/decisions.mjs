// Predictive distributions, Venn-Abers, a rolling window and learn then test. Calibration is part of each time.

import { calibrateDistributions, calibrateRolling, calibrateVennAbers, learnThenTest } from "leeway/conformal";
import { matrix, mean, seeded, vector } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

export default function* decisions() {
  const [random, rows, window] = [seeded(1), 10_000, 10_000];
  const [residual, prediction, actual] = [0, 1, 2].map(() => vector(rows, random.normal));
  const [score, fresh] = [0, 1].map(() => vector(rows, random.uniform));
  const [scale, label] = [fresh.map((u) => 0.5 + u), score.map((p) => Number(random.uniform() < p * p))];
  const stream = vector(window + rows, random.uniform);
  const loss = matrix(rows, 100, (_, j) => random.uniform() * (0.17 + j / 2500));
  const peers = python("decisions_peers", {
    residual,
    prediction,
    actual,
    scale,
    score,
    label,
    fresh,
    loss,
    stream,
    window,
  });

  const known = { actual: residual, prediction: new Float64Array(rows), scale: vector(rows, () => 1) };
  const distribution = () => calibrateDistributions(known).distribution({ prediction, scale });
  const unscaled = () => calibrateDistributions({ ...known, scale: undefined }).distribution({ prediction });
  function roll() {
    const rolling = calibrateRolling({ score: stream.subarray(0, window) }, { window });
    return vector(rows, (t) => {
      const { threshold } = rolling;
      rolling.update({ score: [stream[window + t]] });
      return threshold;
    });
  }
  const works = {
    percentiles: ["Predictive percentiles, 10^4 x 10^4", "crepes", () => distribution().quantileBounds(0.95).upper],
    crps: ["Predictive CRPS, 10^4 x 10^4", "crepes", () => [mean(unscaled().crps(actual))]],
    venn_abers: [
      "Venn-Abers, 10^4 x 10^4",
      "MAPIE",
      () => calibrateVennAbers({ actual: label, score }).predict({ score: fresh }).probability,
    ],
    rolling: ["Rolling threshold, 10^4 steps, window 10^4", "numpy.partition", roll],
    learn_then_test: [
      "Learn then test, 10^4 rows x 100 thresholds",
      "MAPIE",
      () => learnThenTest({ thresholds: vector(100, (j) => j), loss }).pValues,
    ],
  };
  for (const [name, [work, peer, run]] of Object.entries(works)) {
    const [ours, theirs] = [measure(run), peers[name]];
    yield { work, ours, peer, theirs, target: 1, agree: agrees(ours.result, theirs.result, 1e-6) };
  }
}

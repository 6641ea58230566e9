// Distributions, losses and calibration of probabilities beside SciPy, NumPy and scikit-learn.

import { calibrateProbabilities, empiricalDistribution, mixtureDistribution } from "leeway/density";
import { crps } from "leeway/metrics";
import { matrix, seeded, vector } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

const [ROWS, SCORES, KEPT] = [10_000, 200_000, 200];

export default function* () {
  const random = seeded(1);
  const actual = vector(ROWS, random.normal);
  const samples = matrix(ROWS, 200, random.normal);
  const mixture = {
    weights: matrix(ROWS, 5, random.uniform),
    mean: matrix(ROWS, 5, () => 2 * random.normal()),
    deviation: matrix(ROWS, 5, () => 0.2 + random.uniform()),
  };
  const probability = vector(SCORES, random.uniform);
  const events = probability.map((p) => Number(random.uniform() < p * p));
  const peers = python("density_peers", { actual, samples, ...mixture, probability, events, kept: KEPT });
  const calibrated = (options) => () =>
    calibrateProbabilities({ actual: events, probability }, options).predict({ probability });
  for (const [name, work, peer, run] of [
    [
      "crps",
      "CRPS, 10^4 rows x 200 draws",
      "NumPy, by sorting",
      () => crps({ actual, distribution: empiricalDistribution({ samples }) }).values,
    ],
    [
      "quantile",
      "quantiles of 10^4 mixtures of 5",
      "SciPy's vectorized root finder",
      () => mixtureDistribution(mixture).quantile(0.9),
    ],
    [
      "density",
      "log densities, 10^4 mixtures x 200",
      "SciPy",
      () => mixtureDistribution(mixture).logDensity({ data: samples.data, rows: ROWS, count: 200, outputs: 1 }),
    ],
    ["isotonic", "isotonic calibration, 2 x 10^5", "scikit-learn", calibrated({ method: "isotonic" })],
    ["platt", "Platt scaling, 2 x 10^5", "scikit-learn", calibrated({ method: "platt", input: "probability" })],
  ]) {
    const [ours, theirs] = [measure(run, { repeats: 3 }), peers[name]];
    yield { work, ours, peer, theirs, agree: agrees(ours.result.slice(0, KEPT), theirs.result, 1e-5) };
  }
}

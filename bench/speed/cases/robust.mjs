// Fuzzy EM and the list of all regression models, beside scikit-learn and batched NumPy.

import { selectVariables } from "leeway/bayes";
import { fuzzyMixture } from "leeway/learners";
import { matrix, seeded, vector } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

const [ROWS, COLUMNS, COMPONENTS, STEPS, PREDICTORS] = [5000, 4, 3, 10, 14];

export default function* () {
  const random = seeded(1);
  const center = matrix(ROWS, COLUMNS, (i) => 2 * (i % COMPONENTS) + random.normal());
  const deviation = matrix(ROWS, COLUMNS, random.uniform);
  const x = matrix(200, PREDICTORS, random.normal);
  const y = vector(200, (i) => x.data[i * PREDICTORS] + 0.2 * x.data[i * PREDICTORS + 1] + random.normal());
  const fit = (rows, iterations) =>
    fuzzyMixture(rows, { components: COMPONENTS, iterations, restarts: 1, tolerance: 0, covarianceFloor: 0 });
  const means = (rows) => () => fit(rows, STEPS).components.flatMap(({ mean }) => mean);
  const inclusion = () => selectVariables(x, y, { prior: 0.5 }).predictors.map((own) => own.inclusion.lower);
  const starts = { crispStart: fit(center, 0).components, fuzzyStart: fit({ center, deviation }, 0).components };
  const flattened = Object.entries(starts).map(([name, parts]) => [
    name,
    Float64Array.from(parts.flatMap(({ mean, covariance }) => [...mean, ...covariance.flat()])),
  ]);
  const peers = python("robust_peers", { center, deviation, x, y, steps: STEPS, ...Object.fromEntries(flattened) });
  for (const [name, work, peer, run] of [
    ["crisp", "EM, 5,000 x 4, 3 components, 10 steps", "scikit-learn", means(center)],
    ["fuzzy", "fuzzy EM, the same with a deviation for each cell", "batched NumPy", means({ center, deviation })],
    ["enumeration", "inclusion probabilities from all 2^14 models", "batched NumPy", inclusion],
  ]) {
    const [ours, theirs] = [measure(run, { repeats: 3 }), peers[name]];
    yield { work, ours, peer, theirs, agree: agrees(ours.result, theirs.result, 1e-6) };
  }
}

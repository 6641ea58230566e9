// Entropy bounds of an ensemble's box, and nearest neighbors among boxes.

import { credalNeighbors, credalPredictions } from "leeway/credal";
import { matrix, mean, seeded, vector } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

function drawMember(random) {
  return Array.from({ length: 200 }, () => {
    const weights = vector(10, () => Math.exp(random.normal()));
    return weights.map((weight) => weight / (10 * mean(weights)));
  });
}

function drawBoxes(rows, random) {
  const lower = matrix(rows, 12, random.normal);
  return { lower, upper: { ...lower, data: lower.data.map((low) => low + 0.2 * random.uniform()) } };
}

export default function* () {
  const random = seeded(1);
  const bounds = credalPredictions({ members: Array.from({ length: 20 }, () => drawMember(random)) }).bounds();
  const [known, fresh, y] = [drawBoxes(5000, random), drawBoxes(500, random), vector(5000, () => random.below(10))];
  const entropy = measure(() => credalPredictions(bounds).entropy());
  const sets = measure(() => credalNeighbors().fit(known, y).predict(fresh));
  const boxes = { knownLower: known.lower, knownUpper: known.upper, freshLower: fresh.lower, freshUpper: fresh.upper };
  const theirs = python("credal_predictions", { ...bounds, ...boxes, y });

  // The peer's local search finds the greatest entropy, but may stop above the least.
  const [least, most] = theirs.entropy.result;
  yield {
    work: "entropy bounds of 200 boxes over 10 classes",
    ours: entropy,
    peer: "SciPy SLSQP",
    theirs: theirs.entropy,
    agree: agrees(entropy.result.upper, most, 1e-4) && entropy.result.lower.every((low, i) => low <= least[i] + 1e-4),
  };
  yield {
    work: "credal 1-NN, 5,000 x 500 boxes of 12 features",
    ours: sets,
    peer: "vectorized NumPy",
    theirs: theirs.sets,
    agree: agrees(sets.result.flat(), theirs.sets.result),
  };
}

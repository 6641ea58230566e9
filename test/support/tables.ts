/** Rows with numbers, text and gaps, drawn independently from a fixed law. */

import { type Random, softmax } from "./random.js";

function drawInputs(random: Random) {
  return {
    size: 4 * random.uniform(),
    noise: random.uniform() < 0.1 ? null : random.normal(),
    kind: ["flat", "house", "barn"][random.below(3)],
  };
}

/** The spread of `y` grows with `size`. */
export function drawRegressionRow(random: Random) {
  const inputs = drawInputs(random);
  const y = 3 * inputs.size + (inputs.kind === "house" ? 4 : 0) + (0.3 + 0.5 * inputs.size) * random.normal();
  return { ...inputs, y };
}

export const CLASSES = ["low", "middle", "high"];

export function drawClassificationRow(random: Random) {
  const inputs = drawInputs(random);
  const probabilities = softmax([3 - 2 * inputs.size, inputs.kind === "house" ? 1 : 0, 2 * inputs.size - 5]);
  return { ...inputs, y: CLASSES[random.pick(probabilities)] };
}

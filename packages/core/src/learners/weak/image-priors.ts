/** Priors for the pixels of an image, made from the current predictions. Pixels are rows, in row-major order. */

import { type Matrix, type MatrixLike, toCheckedVector, type VectorLike } from "../../runtime/arrays.js";
import { invalidOption } from "../../runtime/errors.js";
import { call } from "../../runtime/kernel.js";
import { checkFields, integer, number, oneOf, readOptions } from "../../runtime/options.js";
import { neuralKernel } from "../../wasm/neural.js";
import { checkImage, toBeliefs, toMasses } from "./beliefs.js";

export interface NeighborhoodOptions {
  /** The width of the image in pixels. */
  width: number;
  /** The side of the small window; 5 by default. */
  small?: number;
  /** The side of the large window; 50 by default. */
  large?: number;
  /**
   * `"contrastive"` (the default) favors classes that are commoner in the small window than in the large one.
   * `"self-similarity"` weighs the two windows for each class by logistic regression on the predictions.
   */
  method?: "contrastive" | "self-similarity";
}

export function readNeighborhood(options: unknown, caller: string): Required<NeighborhoodOptions> {
  return readOptions(caller, options, {
    width: integer({ min: 1 }),
    small: integer({ min: 1 }, 5),
    large: integer({ min: 1 }, 50),
    method: oneOf(["contrastive", "self-similarity"], "contrastive"),
  });
}

/**
 * The belief that a pixel is of the class of those around it. Windows stop at the image's edges.
 * @example
 * neighborhoodPrior(probabilities, { width: 256, method: "self-similarity" });
 */
export function neighborhoodPrior(probabilities: MatrixLike, options: NeighborhoodOptions): Matrix {
  const [image, settings] = [toBeliefs("probabilities", probabilities), readNeighborhood(options, "neighborhoodPrior")];
  checkImage(image.rows, settings.width);
  return { ...image, data: call(neuralKernel, (wasm) => wasm.neighborhoodPrior(image.data, image.columns, settings)) };
}

export interface MaskPriorOptions {
  /**
   * `"mixture"` (the default) weighs the masks by how well they explain the predicted foreground. `"overlap"`
   * adds up, each times its confidence, the masks whose intersection over union with it is above `threshold`.
   */
  method?: "mixture" | "overlap";
  /** How many of the first classes are foreground; 3 by default, as in the source, which has 8 classes. */
  foregroundClasses?: number;
  /** Updates of the mixture's weights; 1 by default. */
  iterations?: number;
  /** 0.1 by default, so that a mask of a small part of the object is kept. The source gives no value. */
  threshold?: number;
}

/**
 * A prior from the soft `masks` of an object detector (a column each), of which those count that agree with
 * the current `probabilities`. Foreground and background are each shared equally among their classes.
 * @example
 * const { prior, weights } = maskPrior({ probabilities, masks, confidence }, { method: "overlap" });
 */
export function maskPrior(
  data: { probabilities: MatrixLike; masks: MatrixLike; confidence?: VectorLike },
  options?: MaskPriorOptions,
): { prior: Matrix; weights: Float64Array } {
  checkFields("maskPrior", data, ["probabilities", "masks", "confidence"]);
  const { method, foregroundClasses, iterations, threshold } = readOptions("maskPrior", options, {
    method: oneOf(["mixture", "overlap"], "mixture"),
    foregroundClasses: integer({ min: 1 }, 3),
    iterations: integer({ min: 1, max: 1000 }, 1),
    threshold: number({ min: 0, below: 1 }, 0.1),
  });
  const { data: predicted, rows, columns } = toBeliefs("probabilities", data.probabilities);
  if (foregroundClasses >= columns) throw invalidOption(`foregroundClasses must be below ${columns}, the classes.`);
  const masks = toMasses("masks", data.masks, { rows }, 1);
  const given = data.confidence ?? new Float64Array(masks.columns).fill(1);
  const confidence = toCheckedVector("confidence", given, masks.columns, "in (0, 1]", (c) => c > 0 && c <= 1);
  const foreground = new Float64Array(rows);
  for (let i = 0; i < rows; i++)
    for (let k = 0; k < foregroundClasses; k++) foreground[i] += predicted[i * columns + k];
  const weights = call(neuralKernel, (wasm) =>
    method === "mixture"
      ? wasm.maskWeights(masks.data, foreground, confidence, iterations)
      : wasm.maskOverlaps(masks.data, foreground).map((overlap, mask) => (overlap > threshold ? confidence[mask] : 0)),
  );
  const prior = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    let share = 0;
    for (let mask = 0; mask < masks.columns; mask++) share += weights[mask] * masks.data[i * masks.columns + mask];
    share = Math.min(1, share);
    prior.fill(share / foregroundClasses, i * columns, i * columns + foregroundClasses);
    prior.fill((1 - share) / (columns - foregroundClasses), i * columns + foregroundClasses, (i + 1) * columns);
  }
  return { prior: { data: prior, rows, columns }, weights };
}

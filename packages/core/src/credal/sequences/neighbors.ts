import { checkNotEmpty, type Matrix, type MatrixLike, toMatrix } from "../../runtime/arrays.js";
import type { Bounds } from "../../runtime/bounds.js";
import { invalidInput } from "../../runtime/errors.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { call } from "../../runtime/kernel.js";
import { decodeLabels, decodeSets, encodeLabels, type Label } from "../../runtime/labels.js";
import { type Check, checkFields, integer, oneOf, readOptions } from "../../runtime/options.js";
import { count } from "../../runtime/wording.js";
import { sequencesKernel } from "../../wasm/sequences.js";
import { type SequenceExports, shaped } from "./kernel.js";
import { ALL_POINTS } from "./methods.js";

export interface CredalNeighborsOptions {
  /** How many nearest rows count; 1 by default. The set is the union of their classes, and the guess their vote. */
  neighbors?: number;
  /** `"squared-euclidean"` by default. */
  metric?: "squared-euclidean" | "manhattan";
}

export function neighborChecks(): { neighbors: Check<number>; metric: Check<string> } {
  return { neighbors: integer({ min: 1 }, 1), metric: oneOf(["squared-euclidean", "manhattan"], "squared-euclidean") };
}

type Boxes = [lower: Float64Array, upper: Float64Array, features: number];

function readBoxes(caller: string, boxes: Bounds<MatrixLike>, features?: number): Boxes {
  // Warnings are allowed, so that descriptors can be passed as they come.
  checkFields(caller, boxes, ["lower", "upper", "warnings"]);
  const lower = toMatrix("lower", boxes.lower, features);
  const upper = toMatrix("upper", boxes.upper, lower.columns);
  if (upper.rows !== lower.rows)
    throw invalidInput(`upper has ${count(upper.rows, "row")}, but lower has ${lower.rows}.`);
  return [lower.data, upper.data, lower.columns];
}

interface State<L extends Label> {
  readonly bytes: Uint8Array;
  readonly classes: readonly L[];
  readonly rows: number;
  readonly features: number;
}

/** Made by {@link credalNeighbors}. */
export class CredalNeighbors<L extends Label = Label> extends Fitted<State<L>> {
  static readonly kind = "credal-neighbors";

  get classes(): L[] {
    return [...this.state.classes];
  }

  get guarantee(): Guarantee {
    return ALL_POINTS;
  }

  /** For each box, the classes of the training boxes that can be among its nearest, in the order of `classes`. */
  predict(boxes: Bounds<MatrixLike>): L[][] {
    const answers = this.#ask("predict", boxes, (model, query) => model.classify(...query));
    return decodeSets(answers, this.state.classes);
  }

  /** One class from each set: that of ordinary nearest neighbors on the centers of the boxes. */
  bestGuess(boxes: Bounds<MatrixLike>): L[] {
    const { guesses } = this.#ask("bestGuess", boxes, (model, query) => model.classify(...query));
    return decodeLabels(guesses, this.state.classes);
  }

  /** The least and greatest distance from each box (a row) to each training box (a column). */
  distances(boxes: Bounds<MatrixLike>): Bounds<Matrix> {
    const distances = this.#ask("distances", boxes, (model, query) => model.distances(...query));
    return shaped(distances, this.state.rows);
  }

  #ask<Result>(
    caller: string,
    boxes: Bounds<MatrixLike>,
    work: (model: InstanceType<SequenceExports["FittedBoxes"]>, query: Boxes) => Result,
  ): Result {
    const { bytes, features } = this.state;
    const query = readBoxes(caller, boxes, features);
    return call(sequencesKernel, ({ FittedBoxes }, { cached }) => {
      const model = cached(bytes, bytes.length, () => new FittedBoxes(bytes));
      return work(model, query);
    });
  }
}

/**
 * Nearest neighbors for rows that are known only within intervals. A training row is ruled out when its least distance
 * exceeds the greatest distance of another; Antonucci et al. print this rule the wrong way round. Features are not scaled.
 * @example
 * const model = credalNeighbors().fit({ lower: [0, 4], upper: [1, 5] }, ["a", "b"]);
 * model.predict({ lower: [0, 2], upper: [1, 3] }); // [["a"], ["a", "b"]]
 */
export function credalNeighbors(options?: CredalNeighborsOptions): {
  fit<L extends Label>(boxes: Bounds<MatrixLike>, y: ArrayLike<L>): CredalNeighbors<L>;
} {
  const { neighbors, metric } = readOptions("credalNeighbors", options, neighborChecks());
  return {
    fit(boxes, y) {
      const [lower, upper, features] = readBoxes("fit", boxes);
      const rows = lower.length / features;
      checkNotEmpty("lower", rows);
      const { classes, codes } = encodeLabels("y", y, rows);
      const bytes = call(sequencesKernel, (wasm) => wasm.fitBoxes(lower, upper, features, codes, neighbors, metric));
      return new CredalNeighbors({ bytes, classes, rows, features });
    },
  };
}

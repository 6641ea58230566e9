import { checkList, checkNotEmpty, type Matrix, type MatrixLike } from "../../runtime/arrays.js";
import type { Warning } from "../../runtime/errors.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { type Call, call } from "../../runtime/kernel.js";
import { decodeLabels, decodeSets, encodeLabels, type Label } from "../../runtime/labels.js";
import { boolean, integer, isObject, oneOf, optional, readOptions } from "../../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../../runtime/progress.js";
import { sequencesKernel } from "../../wasm/sequences.js";
import { type BoundingOptions, boundingChecks, type LongRunBounds, mixingWarnings } from "./chain.js";
import { type HmmOptions, hmmChecks, toHmmSettings, toSequence } from "./hmm.js";
import { type SequenceExports, shaped } from "./kernel.js";
import { SEQUENCE_DISTANCE } from "./methods.js";
import { type CredalNeighborsOptions, neighborChecks } from "./neighbors.js";

/**
 * - `hmm-neighbors`, the default, compares boxes of long-run means, from one imprecise model for each sequence.
 * - `hmm-likelihood` compares a new sequence's likelihood bounds under the models of the training sequences.
 * - `dtw` uses dynamic time warping with squared Euclidean costs, aligning frames at most `window` positions apart.
 * - `mean` compares mean frames.
 */
export type SequenceClassifierOptions = {
  /** Whether each feature is scaled to mean 0 and variance 1 over the training frames; true by default. */
  standardize?: boolean;
} & (
  | ({ method?: "hmm-neighbors" } & HmmOptions & BoundingOptions & CredalNeighborsOptions)
  | ({ method: "hmm-likelihood"; neighbors?: number } & HmmOptions)
  | { method: "dtw"; neighbors?: number; window?: number }
  | ({ method: "mean" } & CredalNeighborsOptions)
);

/** The form that Rust reads. */
function readSettings(options: unknown): { recipe: object; neighbors: number; standardize: boolean } {
  const { neighbors, metric } = neighborChecks();
  const method = oneOf(["hmm-neighbors", "hmm-likelihood", "dtw", "mean"], "hmm-neighbors");
  const common = { method, neighbors, standardize: boolean(true) };
  const chosen = method(isObject(options) ? options.method : undefined, "method");
  const caller = `sequenceClassifier with "${chosen}"`;
  if (chosen === "dtw") {
    const settings = readOptions(caller, options, { ...common, window: optional(integer({ min: 0 })) });
    return { ...settings, recipe: { warping: { window: settings.window } } };
  }
  if (chosen === "mean") {
    const settings = readOptions(caller, options, { ...common, metric });
    return { ...settings, recipe: { boxes: { descriptor: "mean", metric: settings.metric } } };
  }
  if (chosen === "hmm-likelihood") {
    const settings = readOptions(caller, options, { ...common, ...hmmChecks() });
    return { ...settings, recipe: { likelihood: toHmmSettings(settings) } };
  }
  const settings = readOptions(caller, options, { ...common, ...hmmChecks(), ...boundingChecks(), metric });
  const descriptor = { stationary: { hmm: toHmmSettings(settings), bounding: settings.bounding } };
  return { ...settings, recipe: { boxes: { descriptor, metric: settings.metric } } };
}

/** The frames of one sequence after another. */
interface Joined {
  readonly frames: Float64Array;
  readonly lengths: Uint32Array;
  readonly features: number;
}

function join(sequences: unknown, expected?: number): Joined {
  checkList("sequences", sequences);
  const features = expected ?? (sequences.length > 0 ? toSequence("sequences[0]", sequences[0]).columns : 1);
  const parts = Array.from(sequences, (sequence, i) => toSequence(`sequences[${i}]`, sequence, features));
  const frames = new Float64Array(parts.reduce((total, { data }) => total + data.length, 0));
  let start = 0;
  for (const { data } of parts) {
    frames.set(data, start);
    start += data.length;
  }
  return { frames, lengths: Uint32Array.from(parts, ({ rows }) => rows), features };
}

interface State<L extends Label> {
  readonly bytes: Uint8Array;
  readonly classes: readonly L[];
  readonly features: number;
  readonly converged: boolean;
}

type Handle = InstanceType<SequenceExports["FittedSequences"]>;

/** Made by {@link sequenceClassifier}. */
export class SequenceClassifier<L extends Label = Label> extends Fitted<State<L>> {
  static readonly kind = "sequence-classifier";

  get classes(): L[] {
    return [...this.state.classes];
  }

  get guarantee(): Guarantee {
    return SEQUENCE_DISTANCE;
  }

  get warnings(): Warning[] {
    return mixingWarnings(this.state.converged);
  }

  /** The classes left open for each sequence, in the order of `classes`. A set is never empty. */
  predict(sequences: ArrayLike<MatrixLike>, options?: ProgressOptions): L[][] {
    return decodeSets(this.#classify("predict", sequences, options), this.state.classes);
  }

  /** One class from each set: the answer of the same method without imprecision. */
  bestGuess(sequences: ArrayLike<MatrixLike>, options?: ProgressOptions): L[] {
    return decodeLabels(this.#classify("bestGuess", sequences, options).guesses, this.state.classes);
  }

  /** For `hmm-neighbors` and `mean`, each sequence's box as a row, in standardized units if the classifier uses them. */
  descriptors(sequences: ArrayLike<MatrixLike>): LongRunBounds<Matrix> {
    const limits = this.#ask(sequences, (model, { frames, lengths }) => model.describe(frames, lengths));
    return { ...shaped(limits, this.state.features), warnings: mixingWarnings(limits.converged) };
  }

  #classify(caller: string, sequences: unknown, options: unknown): ReturnType<Handle["classify"]> {
    const watch = readOptions(caller, options, progressChecks());
    return this.#ask(sequences, (model, { frames, lengths }, { progress }) =>
      model.classify(frames, lengths, progress(watch)),
    );
  }

  #ask<Result>(sequences: unknown, work: (model: Handle, joined: Joined, call: Call) => Result): Result {
    const { bytes, features } = this.state;
    const joined = join(sequences, features);
    return call(sequencesKernel, ({ FittedSequences }, context) => {
      const model = context.cached(bytes, bytes.length, () => new FittedSequences(bytes));
      return work(model, joined, context);
    });
  }
}

/**
 * Classifies whole time series, and answers with several classes when a series is too short to decide (Antonucci,
 * de Rosa, Giusti and Cuzzolin). A sequence has a row for each frame, and lengths may differ.
 * @example
 * const model = sequenceClassifier().fit([[0, 1, 0, 1], [5, 6, 5, 6, 5]], ["low", "high"]);
 * model.predict([[6, 5, 6, 5]]); // [["high"]]
 */
export function sequenceClassifier(options?: SequenceClassifierOptions): {
  fit<L extends Label>(
    sequences: ArrayLike<MatrixLike>,
    y: ArrayLike<L>,
    options?: ProgressOptions,
  ): SequenceClassifier<L>;
} {
  const settings = readSettings(options);
  return {
    fit(sequences, y, fitOptions) {
      const watch = readOptions("fit", fitOptions, progressChecks());
      const { frames, lengths, features } = join(sequences);
      checkNotEmpty("sequences", lengths.length);
      const { classes, codes } = encodeLabels("y", y, lengths.length);
      const fitted = call(sequencesKernel, (wasm, { progress }) =>
        wasm.fitSequences(frames, features, lengths, codes, settings, progress(watch)),
      );
      return new SequenceClassifier({ ...fitted, classes, features });
    },
  };
}

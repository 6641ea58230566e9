/** What passes between the networks and their module. */

import type { MatrixLike } from "../../runtime/arrays.js";
import type { Warning } from "../../runtime/errors.js";
import type { FeaturesLike, Schema } from "../../runtime/features.js";
import { Fitted } from "../../runtime/fitted.js";
import { call, type Kernel } from "../../runtime/kernel.js";
import type { Label } from "../../runtime/labels.js";
import { neuralKernel } from "../../wasm/neural.js";
import {
  type ClassifierFitOptions,
  type FitOptions,
  readClassification,
  readMultiOutput,
  type Training,
} from "../learner.js";
import { trainInRuns } from "./runs.js";

type Exports = typeof neuralKernel extends Kernel<infer Found> ? Found : never;
type Decoder = "FittedNetwork" | "FittedGenerator";
export type Decoded<Name extends Decoder> = InstanceType<Exports[Name]>;

/** The mean loss of each epoch, on standardized targets. */
export interface TrainingHistory {
  readonly trainingLoss: Float64Array;
  /** Empty if no rows were held out. */
  readonly validationLoss: Float64Array;
  /** The number of epochs behind the weights that were kept. */
  readonly bestEpoch: number;
}

/** The state of every fitted network. */
export interface Stored {
  readonly bytes: Uint8Array;
  readonly schema: Schema;
  /** The columns of the target. */
  readonly outputs: number;
  readonly history: TrainingHistory;
  readonly warnings: readonly Warning[];
}

export abstract class TrainedNetwork<Extra = unknown> extends Fitted<Stored & Extra> {
  /** For a deep ensemble, that of the first member. */
  get history(): TrainingHistory {
    const { trainingLoss, validationLoss, bestEpoch } = this.state.history;
    return { trainingLoss: trainingLoss.slice(), validationLoss: validationLoss.slice(), bestEpoch };
  }

  get warnings(): readonly Warning[] {
    return [...this.state.warnings];
  }
}

export function withDecoded<Name extends Decoder, Result>(
  name: Name,
  { bytes }: Stored,
  work: (model: Decoded<Name>) => Result,
): Result {
  return call(neuralKernel, (wasm, { cached }) =>
    work(cached(bytes, 2 * bytes.length, () => new wasm[name](bytes)) as Decoded<Name>),
  );
}

/** Checked architecture and training options. */
interface NetworkSettings {
  readonly epochs: number;
  readonly seed: number;
}

/** `recipe` names the kind of network, as the `Recipe` of the Rust side does. */
export function fitNetwork(
  training: Training<unknown>,
  y: Float64Array,
  settings: NetworkSettings,
  recipe: object,
  kernel: Kernel<Pick<Exports, "fit">> = neuralKernel,
): Stored {
  const { x, weight, schema, seed = settings.seed } = training;
  const { bytes, history } = call(kernel, (wasm, { progress }) =>
    wasm.fit(x.data, x.categories, y, weight, { ...settings, seed }, recipe, progress(training.progress)),
  );
  return { bytes, schema, outputs: y.length / x.rows, history, warnings: unlessSettled(history, settings.epochs) };
}

/** How many members a feed-forward network has, by what makes them differ. */
export type Members = Readonly<Partial<Record<"networks" | "dropout" | "batchNorm", number>>>;

/** A feed-forward network with the given head. Workers share the networks of a deep ensemble. */
export function fitMembers(
  training: Training<unknown>,
  y: Float64Array,
  settings: NetworkSettings,
  head: object,
  members: Members,
): Stored {
  const { runs, bytes } = trainInRuns("FittedNetwork", members.networks ?? 1, training.progress, (run, progress) =>
    fitNetwork({ ...training, progress }, y, settings, { network: { head, members, run } }),
  );
  return { ...runs[0], bytes };
}

/** A warning if the last epoch was the best one. */
export function unlessSettled({ validationLoss, bestEpoch }: TrainingHistory, epochs: number): Warning[] {
  const message = `The validation loss was still falling after ${epochs} epochs. More may fit better.`;
  return validationLoss.length > 0 && bestEpoch === epochs ? [{ code: "not-converged", message }] : [];
}

/** A network waiting for a numeric target: a vector, or a matrix with a column for each output. */
export interface NetworkLearner<Model> {
  fit(x: FeaturesLike, y: MatrixLike, options?: FitOptions): Model;
}

export function networkLearner<Model>(
  settings: NetworkSettings,
  recipe: object,
  build: (state: Stored) => Model,
): NetworkLearner<Model> {
  return {
    fit(x, y, options) {
      const training = readMultiOutput(x, y, options);
      return build(fitNetwork(training, training.y.data, settings, recipe));
    },
  };
}

export function fitClasses<L extends Label>(
  [x, y, options]: readonly [x: FeaturesLike, y: ArrayLike<L>, options?: ClassifierFitOptions<L>],
  settings: NetworkSettings,
  members: Members,
): Stored & { classes: readonly L[] } {
  const training = readClassification(x, y, options);
  const { classes, codes } = training.y;
  const head = { classes: { count: classes.length } };
  return { ...fitMembers(training, Float64Array.from(codes), settings, head, members), classes };
}

/** The members of a network that is not an ensemble. */
export const ALONE = { networks: 1 } as const;

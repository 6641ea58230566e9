/** The options that all networks share. Checked settings go to Rust as `Architecture` and `Training`. */

import { boolean, type Check, integer, listOf, number, oneOf, optional, seed } from "../../runtime/options.js";

const ACTIVATIONS = ["relu", "leaky-relu", "elu", "softplus", "tanh", "logistic", "softmax", "identity"] as const;
const OPTIMIZERS = ["adamw", "adam", "sgd"] as const;
const SCHEDULES = ["constant", "cosine", "step", "plateau"] as const;

/** The hidden layers of a network. Each is linear, then normalized, activated and dropped out. */
export interface ArchitectureOptions {
  /** The units of each hidden layer; `[64, 64]` by default. With `[]` the model is linear. */
  hidden?: readonly number[];
  /** `"relu"` by default. `"leaky-relu"` has slope 0.01 below zero. */
  activation?: (typeof ACTIVATIONS)[number];
  /** The chance that a hidden unit is dropped in a training step, for all layers or for each; 0 by default. */
  dropout?: number | readonly number[];
  /** Whether hidden layers use batch normalization; false by default. */
  batchNorm?: boolean;
  /** Whether a hidden layer as wide as the one before adds that layer's output to its own; false by default. */
  residual?: boolean;
}

/** How a network is trained. */
export interface TrainingOptions {
  /** The most passes over the rows; 300 by default. */
  epochs?: number;
  /** The most rows in a step. By default a sixteenth of the rows, kept between 16 and 256. */
  batchSize?: number;
  /** `"adamw"` by default. */
  optimizer?: (typeof OPTIMIZERS)[number];
  /** 0.003 by default. */
  learningRate?: number;
  /** SGD's momentum, or Adam's first beta; 0.9 by default. */
  momentum?: number;
  /** Adam's second beta; 0.999 by default. */
  secondMomentum?: number;
  /** AdamW shrinks the weights by this times the rate; the others add it as an L2 penalty. 0 by default. */
  weightDecay?: number;
  /** The largest norm of a step's gradient; 5 by default. */
  gradientClip?: number;
  /**
   * How the learning rate falls: not at all (the default), along a cosine, by `rateFactor` every `rateEpochs`
   * epochs (`"step"`), or by `rateFactor` after `rateEpochs` epochs without improvement (`"plateau"`).
   */
  schedule?: (typeof SCHEDULES)[number];
  /** 0.5 by default. */
  rateFactor?: number;
  /** 10 by default. */
  rateEpochs?: number;
  /**
   * The share of rows held out to choose the best epoch; 0.15 by default. At 0, or if that is fewer than
   * five rows, every epoch runs and the last is kept.
   */
  validationShare?: number;
  /** Epochs without a new lowest validation loss before training stops; 20 by default. */
  patience?: number;
  /** Whether to keep a moving average of the weights over about 100 steps; true by default. */
  averageWeights?: boolean;
  seed?: number;
}

export interface NeuralOptions extends ArchitectureOptions, TrainingOptions {}

type ChecksOf<Options> = { [Name in keyof Options & string]: Check<NonNullable<Options[Name]>> };

/** Spread these into the checks given to `readOptions`. A network may bring its own `defaults`. */
export function architectureChecks(
  defaults: ArchitectureOptions = {},
): Omit<ChecksOf<ArchitectureOptions>, "dropout"> & { dropout: Check<readonly number[]> } {
  const rate = number({ min: 0, below: 1 });
  return {
    hidden: listOf(integer({ min: 1 }), defaults.hidden ?? [64, 64]),
    activation: oneOf(ACTIVATIONS, defaults.activation ?? "relu"),
    dropout: (value = defaults.dropout ?? 0, name) =>
      typeof value === "object" ? listOf(rate)(value, name) : [rate(value, name)],
    batchNorm: boolean(defaults.batchNorm ?? false),
    residual: boolean(defaults.residual ?? false),
  };
}

/** Spread these into the checks given to `readOptions`. A network may bring its own `defaults`. */
export function trainingChecks(
  defaults: TrainingOptions = {},
): Omit<ChecksOf<TrainingOptions>, "batchSize"> & { batchSize: Check<number | undefined> } {
  return {
    epochs: integer({ min: 1, max: 1e6 }, defaults.epochs ?? 300),
    batchSize: (value = defaults.batchSize, name) => optional(integer({ min: 1 }))(value, name),
    optimizer: oneOf(OPTIMIZERS, defaults.optimizer ?? "adamw"),
    learningRate: number({ above: 0 }, defaults.learningRate ?? 0.003),
    momentum: number({ min: 0, below: 1 }, defaults.momentum ?? 0.9),
    secondMomentum: number({ min: 0, below: 1 }, defaults.secondMomentum ?? 0.999),
    weightDecay: number({ min: 0 }, defaults.weightDecay ?? 0),
    gradientClip: number({ above: 0 }, defaults.gradientClip ?? 5),
    schedule: oneOf(SCHEDULES, defaults.schedule ?? "constant"),
    rateFactor: number({ above: 0, max: 1 }, defaults.rateFactor ?? 0.5),
    rateEpochs: integer({ min: 1 }, defaults.rateEpochs ?? 10),
    validationShare: number({ min: 0, below: 1 }, defaults.validationShare ?? 0.15),
    patience: integer({ min: 1 }, defaults.patience ?? 20),
    averageWeights: boolean(defaults.averageWeights ?? true),
    seed,
  };
}

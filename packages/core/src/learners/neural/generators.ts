/** Networks that give draws but no density. */

import type { FeaturesLike } from "../../runtime/features.js";
import { boolean, integer, oneOf, readOptions } from "../../runtime/options.js";
import { GeneratedDistribution } from "./generated.js";
import { architectureChecks, type NeuralOptions, trainingChecks } from "./options.js";
import { type NetworkLearner, networkLearner, TrainedNetwork } from "./stored.js";

/** A game has no loss to stop on, so every epoch runs. Both networks have the same hidden layers. */
export interface ConditionalGanOptions extends Omit<NeuralOptions, "validationShare" | "patience" | "batchNorm"> {
  /** How many standard normal numbers the generator takes; 4 by default. */
  noiseSize?: number;
  /** The generator lowers ln(1 - D) with `"minimax"` (the default), and -ln D with `"non-saturating"`. */
  loss?: "minimax" | "non-saturating";
}

export interface SemiImplicitNetworkOptions extends NeuralOptions {
  /** The size of the Gaussian code; 2 by default. */
  latentSize?: number;
  /** How many standard normal numbers set the code's Gaussian; 4 by default. */
  noiseSize?: number;
  /** Further draws of that noise over which the code's density is averaged; 20 by default. */
  extraDraws?: number;
  /** Whether the code sees the target in training; true by default. Without it, the best fit is one Gaussian. */
  encodeTarget?: boolean;
}

export class GeneratorModel extends TrainedNetwork {
  static readonly kind = "generator-network";

  get outputs(): number {
    return this.state.outputs;
  }

  distribution(x: FeaturesLike): GeneratedDistribution {
    return new GeneratedDistribution(this.state, x);
  }

  /** The mean of each row's draws: row-major, `outputs` numbers for each row. */
  predict(x: FeaturesLike): Float64Array {
    return this.distribution(x).mean();
  }
}

/**
 * A generator trained against a discriminator (Mirza and Osindero, "Conditional generative adversarial nets").
 * Its defaults are leaky ReLU, 200 epochs, a rate of 0.002 along a cosine, and Adam's betas at 0.5 and 0.9.
 * @example
 * conditionalGan().fit(x, y).distribution(fresh).sample(100);
 */
export function conditionalGan(options?: ConditionalGanOptions): NetworkLearner<GeneratorModel> {
  const { batchNorm: _batchNorm, ...architecture } = architectureChecks({ activation: "leaky-relu" });
  const defaults = {
    epochs: 200,
    learningRate: 0.002,
    schedule: "cosine",
    momentum: 0.5,
    secondMomentum: 0.9,
  } as const;
  const { validationShare: _validationShare, patience: _patience, ...training } = trainingChecks(defaults);
  const { noiseSize, loss, ...chosen } = readOptions("conditionalGan", options, {
    ...architecture,
    ...training,
    noiseSize: integer({ min: 1, max: 1024 }, 4),
    loss: oneOf(["minimax", "non-saturating"], "minimax"),
  });
  const settings = { ...chosen, batchNorm: false, validationShare: 0, patience: 1 };
  return networkLearner(
    settings,
    { gan: { noiseSize, isMinimax: loss === "minimax" } },
    (state) => new GeneratorModel(state),
  );
}

/**
 * Noise gives a Gaussian code, and the code a Gaussian outcome; trained on the bound of Yin and Zhou,
 * "Semi-implicit variational inference". Wang et al., "Probabilistic conformal prediction using conditional random
 * samples", print a code that never sees the target, which cannot learn several modes; here it does by default.
 * Patience is 50 epochs by default.
 * @example
 * semiImplicitNetwork().fit(x, y).distribution(fresh).sample(100);
 */
export function semiImplicitNetwork(options?: SemiImplicitNetworkOptions): NetworkLearner<GeneratorModel> {
  const { latentSize, noiseSize, extraDraws, encodeTarget, ...settings } = readOptions("semiImplicitNetwork", options, {
    ...architectureChecks(),
    ...trainingChecks({ patience: 50 }),
    latentSize: integer({ min: 1, max: 1024 }, 2),
    noiseSize: integer({ min: 1, max: 1024 }, 4),
    extraDraws: integer({ min: 0, max: 10_000 }, 20),
    encodeTarget: boolean(true),
  });
  const sivi = { latentSize, noiseSize, extraDraws, encodeTarget };
  return networkLearner(settings, { sivi }, (state) => new GeneratorModel(state));
}

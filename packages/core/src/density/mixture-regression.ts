import type { ContinuousDistribution } from "../distributions/batch.js";
import { mixtureDistribution } from "../distributions/mixture.js";
import { checkRoom } from "../distributions/parameters.js";
import { type FitOptions, readRegression } from "../learners/learner.js";
import type { Matrix, VectorLike } from "../runtime/arrays.js";
import type { Warning } from "../runtime/errors.js";
import { type FeaturesLike, type Schema, toFeatures } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import { call } from "../runtime/kernel.js";
import { boolean, integer, number, readOptions, seed } from "../runtime/options.js";
import { report } from "../runtime/progress.js";
import { rowKeys } from "../runtime/random.js";
import { densityKernel } from "../wasm/density.js";
import { rescale, standardScale, type TargetScale } from "./target-scale.js";

export interface MixtureRegressionOptions {
  /** 2 by default. */
  components?: number;
  /** Whether log deviations are linear in the inputs, or else constant; true by default. */
  varyingDeviations?: boolean;
  /** Whether the weights' logits are linear in the inputs, or else constant; true by default. */
  varyingWeights?: boolean;
  /** The ridge penalty on the standardized slopes of log deviations and logits, against the summed log likelihood; 1. */
  penalty?: number;
  /** The most steps of one run; 300 by default. */
  iterations?: number;
  /** A run ends when a step gains less log likelihood than this for each row; 1e-5 by default. */
  tolerance?: number;
  /** Runs from different starts, of which the best is kept; 3 by default. */
  restarts?: number;
  seed?: number;
}

interface State {
  readonly schema: Schema;
  readonly scale: TargetScale;
  readonly components: number;
  readonly bytes: Uint8Array;
  readonly converged: boolean;
}

export class MixtureRegressionModel extends Fitted<State> {
  static readonly kind = "mixture-regression";

  get warnings(): Warning[] {
    const message = "The likelihood was still rising when EM stopped. Allow more iterations.";
    return this.state.converged ? [] : [{ code: "not-converged", message }];
  }

  /** Each row's mixture, with a column for each component. */
  parameters(x: FeaturesLike): { weights: Matrix; mean: Matrix; deviation: Matrix } {
    const { schema, scale, bytes, components: columns } = this.state;
    const { data, rows } = toFeatures(schema, x);
    checkRoom(rows, columns);
    const { weights, means, deviations } = call(densityKernel, (wasm) => wasm.predictMixture(bytes, data));
    return {
      weights: { data: weights, rows, columns },
      mean: { data: means.map((mean) => scale.origin[0] + scale.unit[0] * mean), rows, columns },
      deviation: { data: deviations.map((deviation) => scale.unit[0] * deviation), rows, columns },
    };
  }

  distribution(x: FeaturesLike): ContinuousDistribution {
    const features = toFeatures(this.state.schema, x);
    return mixtureDistribution({ ...this.parameters(features), keys: rowKeys(features) });
  }

  /** The mean of each row's mixture. */
  predict(x: FeaturesLike): Float64Array {
    return this.distribution(x).mean();
  }
}

/**
 * A mixture of Gaussians with linear means, fitted by expectation-maximization. One component with a constant
 * deviation is the Gaussian linear model.
 * @example
 * mixtureRegression({ components: 3 }).fit(x, y).distribution(fresh).sample(100);
 */
export function mixtureRegression(options?: MixtureRegressionOptions): {
  fit(x: FeaturesLike, y: VectorLike, options?: FitOptions): MixtureRegressionModel;
} {
  const settings = readOptions("mixtureRegression", options, {
    components: integer({ min: 1, max: 100 }, 2),
    varyingDeviations: boolean(true),
    varyingWeights: boolean(true),
    penalty: number({ min: 0, max: 1e12 }, 1),
    iterations: integer({ min: 1, max: 1e6 }, 300),
    tolerance: number({ min: 0 }, 1e-5),
    restarts: integer({ min: 1, max: 1000 }, 3),
    seed,
  });
  return {
    fit(inputs, targets, fitting) {
      const { x, y, schema, weight, ...training } = readRegression(inputs, targets, fitting);
      const column = { data: y, rows: y.length, columns: 1 };
      const scale = standardScale(column);
      const [standard, seeded] = [rescale(column, scale).data, { ...settings, seed: training.seed ?? settings.seed }];
      const fitted = call(densityKernel, (wasm, { progress }) =>
        wasm.fitMixture(x.data, x.categories, standard, weight, seeded, progress(training.progress)),
      );
      report(training.progress, 1);
      return new MixtureRegressionModel({ ...fitted, schema, scale, components: settings.components });
    },
  };
}

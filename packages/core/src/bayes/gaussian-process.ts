import type { VarianceSplit } from "../distributions/ensemble.js";
import { type GaussianDistribution, gaussianDistribution } from "../distributions/gaussian.js";
import { type FitOptions, readRegression } from "../learners/learner.js";
import { type Matrix, toVector, type VectorLike } from "../runtime/arrays.js";
import { type FeaturesLike, type Schema, toFeatures } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import { call, type Kernel } from "../runtime/kernel.js";
import { boolean, integer, number, oneOf, optional, readOptions, seed } from "../runtime/options.js";
import { bayesKernel } from "../wasm/bayes.js";

type Process = InstanceType<(typeof bayesKernel extends Kernel<infer Exports> ? Exports : never)["Process"]>;

/** Each of `amplitude`, `lengthScale` and `noise` that is left out is chosen by the marginal likelihood. */
export interface GaussianProcessOptions {
  /** `"rbf"`, the default, for very smooth functions; `"matern"` (5/2) for rougher ones. */
  kernel?: "rbf" | "matern";
  /** The prior standard deviation of the function, in the target's units. */
  amplitude?: number;
  /** In standard deviations of the columns, or in their own units if `standardize` is false. */
  lengthScale?: number;
  /** The standard deviation of the noise, in the target's units. A row's `weight` divides its variance. */
  noise?: number;
  /** Whether each column gets its own length scale, so that irrelevant ones drop out; false by default. */
  lengthPerColumn?: boolean;
  /** Whether numeric columns are scaled to unit variance; true by default. */
  standardize?: boolean;
  /** Hyperparameters are chosen on at most this many random rows: 500 by default, or 5000 if sparse. */
  tuningRows?: number;
  /** How many of six starting points are climbed from, the most promising first; 2 by default. */
  restarts?: number;
  seed?: number;
}

export interface SparseGaussianProcessOptions extends GaussianProcessOptions {
  /** How many k-means centers summarize the rows; 50 by default. */
  inducingPoints?: number;
}

export interface Hyperparameters {
  /** The prior standard deviation of the function, in the target's units. */
  readonly amplitude: number;
  /** The standard deviation of the noise, in the target's units. */
  readonly noise: number;
  /** One for each numeric column and each category. */
  readonly lengthScales: Float64Array;
  /** The log marginal likelihood of all training rows; for a sparse process, a lower bound on it. */
  readonly logLikelihood: number;
}

export class GaussianProcessModel extends Fitted<Hyperparameters & { schema: Schema; bytes: Uint8Array }> {
  static readonly kind = "gaussian-process";

  #query<Result>(x: FeaturesLike, work: (process: Process, data: Float64Array) => Result): Result {
    const { schema, bytes } = this.state;
    const { data } = toFeatures(schema, x);
    return call(bayesKernel, (wasm, { cached }) =>
      work(
        cached(bytes, 2 * bytes.length, () => new wasm.Process(bytes)),
        data,
      ),
    );
  }

  #gaussian(x: FeaturesLike, noise: number): GaussianDistribution {
    const { mean, deviation } = this.#query(x, (process, data) => process.predict(data, true));
    return gaussianDistribution({ mean, deviation: deviation.map((latent) => Math.hypot(latent, noise, 1e-150)) });
  }

  get hyperparameters(): Hyperparameters {
    const { amplitude, noise, lengthScales, logLikelihood } = this.state;
    return { amplitude, noise, lengthScales: lengthScales.slice(), logLikelihood };
  }

  /** The posterior mean. */
  predict(x: FeaturesLike): Float64Array {
    return this.#query(x, (process, data) => process.predict(data, false)).mean;
  }

  /** Of a new outcome. */
  distribution(x: FeaturesLike): GaussianDistribution {
    return this.#gaussian(x, this.state.noise);
  }

  /** Of the regression function, without the noise. */
  meanDistribution(x: FeaturesLike): GaussianDistribution {
    return this.#gaussian(x, 0);
  }

  varianceSplit(x: FeaturesLike): VarianceSplit {
    const epistemic = this.meanDistribution(x).variance();
    return { aleatoric: epistemic.map(() => this.state.noise ** 2), epistemic };
  }

  /** Whole functions from the posterior or the `prior`, drawn jointly at the rows of `x`: a column for each. */
  sampleFunctions(x: FeaturesLike, count: number, options?: { prior?: boolean; seed?: number }): Matrix {
    const columns = integer({ min: 1 })(count, "count");
    const settings = readOptions("sampleFunctions", options, { prior: boolean(false), seed });
    const data = this.#query(x, (process, rows) => process.draw(rows, columns, settings.prior, settings.seed));
    return { data, rows: data.length / columns, columns };
  }

  /**
   * An exact process that has also seen these rows, in quadratic time for each. The hyperparameters, the prior
   * mean and the columns' scaling stay as they are.
   */
  update(x: FeaturesLike, y: VectorLike): GaussianProcessModel {
    const { schema, bytes } = this.state;
    const { data, rows } = toFeatures(schema, x);
    const targets = toVector("y", y, rows);
    return new GaussianProcessModel({
      ...call(bayesKernel, (wasm) => wasm.updateProcess(bytes, data, targets)),
      schema,
    });
  }
}

export interface GaussianProcessLearner {
  fit(x: FeaturesLike, y: VectorLike, options?: FitOptions): GaussianProcessModel;
}

function processChecks(tuningRows: number, mostTuningRows: number) {
  return {
    kernel: oneOf(["rbf", "matern"], "rbf"),
    amplitude: optional(number({ above: 0 })),
    lengthScale: optional(number({ above: 0 })),
    noise: optional(number({ above: 0 })),
    lengthPerColumn: boolean(false),
    standardize: boolean(true),
    tuningRows: integer({ min: 1, max: mostTuningRows }, tuningRows),
    restarts: integer({ min: 1, max: 6 }, 2),
    seed,
  };
}

function processLearner(settings: SparseGaussianProcessOptions): GaussianProcessLearner {
  return {
    fit(x, y, options) {
      const training = readRegression(x, y, options);
      const { data, categories } = training.x;
      const seeded = { ...settings, seed: training.seed ?? settings.seed };
      const fitted = call(bayesKernel, (wasm, { progress }) =>
        wasm.fitProcess(data, categories, training.y, training.weight, seeded, progress(training.progress)),
      );
      return new GaussianProcessModel({ ...fitted, schema: training.schema });
    },
  };
}

/**
 * Exact Gaussian process regression around the targets' mean, for up to 3000 rows (Rasmussen and Williams,
 * "Gaussian Processes for Machine Learning").
 * @example
 * gaussianProcess().fit(x, y).distribution(fresh).quantiles([0.05, 0.95]);
 */
export function gaussianProcess(options?: GaussianProcessOptions): GaussianProcessLearner {
  return processLearner(readOptions("gaussianProcess", options, processChecks(500, 3000)));
}

/**
 * A Gaussian process whose cost is linear in the rows, by the collapsed bound of Titsias, "Variational learning of
 * inducing variables in sparse Gaussian processes". The inducing points stay where k-means puts them.
 * @example
 * sparseGaussianProcess({ inducingPoints: 100 }).fit(x, y).varianceSplit(fresh);
 */
export function sparseGaussianProcess(options?: SparseGaussianProcessOptions): GaussianProcessLearner {
  const checks = { ...processChecks(5000, 50_000), inducingPoints: integer({ min: 1, max: 1000 }, 50) };
  return processLearner(readOptions("sparseGaussianProcess", options, checks));
}

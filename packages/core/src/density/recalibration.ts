import { type ContinuousDistribution, toProbabilities } from "../distributions/batch.js";
import { type HasCdf, type HasQuantile, requireCapability } from "../distributions/distribution.js";
import { gaussianDistribution } from "../distributions/gaussian.js";
import { kernelDistribution } from "../distributions/mixture.js";
import { checkRoom } from "../distributions/parameters.js";
import { quantileDistribution } from "../distributions/quantiles.js";
import type { Learner, Regressor } from "../learners/learner.js";
import { gradientBoosting } from "../learners/trees/boosting.js";
import { readUniformValues } from "../metrics/uniformity.js";
import { type Matrix, toVector, type VectorLike } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { type Features, type FeaturesLike, learnFeatures, type Schema, toFeatures } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import type { Guarantee } from "../runtime/guarantee.js";
import { call } from "../runtime/kernel.js";
import { checkFields, integer, number, optional, readOptions, seed, withMethods } from "../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../runtime/progress.js";
import { rowKeys, uniforms } from "../runtime/random.js";
import { densityKernel } from "../wasm/density.js";
import { RecalibratedDistribution } from "./recalibrated.js";
import { withColumn } from "./regressions.js";

export interface RecalibrationOptions extends ProgressOptions {
  /** Without `x`: smooths the values with Gaussian kernels of this deviation on the probit scale, such as 0.2. */
  bandwidth?: number;
  /** With `x`: regresses on the inputs and a probability; shallow boosted trees by default. */
  learner?: Learner<Regressor>;
  /** With `x`: random probabilities for each row; 10 by default. */
  draws?: number;
  seed?: number;
}

/** The pooled PIT values' quantiles at even steps from 0 to 1, or a model of their local cdf less the diagonal. */
type State = { readonly quantiles: Float64Array } | { readonly schema: Schema; readonly model: Regressor };

/** Linear pieces of a pooled and of a local cdf. */
const [POOLED_STEPS, LOCAL_STEPS] = [200, 40];
/** The share of the diagonal that is mixed in, so that the cdf has no jump and densities stay finite. */
const DIAGONAL_SHARE = 1e-4;

function evenSteps(steps: number): Float64Array {
  return new Float64Array(steps + 1).map((_, i) => i / steps);
}

function repeatRow(row: Float64Array, rows: number): Float64Array {
  checkRoom(rows, row.length);
  return new Float64Array(rows * row.length).map((_, i) => row[i % row.length]);
}

function localQuantiles(model: Regressor, x: Features): Float64Array {
  const inner = LOCAL_STEPS - 1;
  const pairs = withColumn(x, inner, (_, step) => (step + 1) / LOCAL_STEPS);
  const gaps = toVector("The regressor's prediction", model.predict(pairs), pairs.rows);
  const curves = gaps.map((gap, i) => gap + ((i % inner) + 1) / LOCAL_STEPS);
  return call(densityKernel, (wasm) => wasm.invertCurves(curves, inner));
}

/** Made by {@link recalibrateDistributions}. */
export class Recalibration extends Fitted<State> {
  static readonly kind = "recalibration";

  get guarantee(): Guarantee {
    return "model" in this.state
      ? { kind: "heuristic", assumption: "The regression finds how PIT values depend on the inputs." }
      : {
          kind: "heuristic",
          assumption: "Rows are exchangeable; calibration is approximate, and an average over rows.",
        };
  }

  /** The distribution of each row's PIT value. */
  #pit(x: unknown, rows?: number, keys?: Uint32Array): ContinuousDistribution {
    const { state } = this;
    if ("model" in state && x === undefined)
      throw invalidInput("This recalibration depends on the inputs, so it needs x.");
    if (!("model" in state) && x !== undefined)
      throw invalidInput("This recalibration was made without x, so it takes none.");
    const data =
      "model" in state
        ? localQuantiles(state.model, toFeatures(state.schema, x))
        : repeatRow(state.quantiles, rows ?? 1);
    const columns = "model" in state ? LOCAL_STEPS + 1 : state.quantiles.length;
    const found = data.length / columns;
    if (found !== (rows ?? found)) throw invalidInput(`x has ${found} rows, but the distribution has ${rows}.`);
    const probabilities = evenSteps(columns - 1);
    const mixed = data.map((quantile, i) => quantile + DIAGONAL_SHARE * (probabilities[i % columns] - quantile));
    return quantileDistribution({ probabilities, quantiles: { data: mixed, rows: found, columns }, keys });
  }

  /** P-P curves: the chance of a PIT value below each probability, for each row of `x` or else for all rows. */
  curves(data: { probabilities: VectorLike; x?: FeaturesLike }): Matrix {
    checkFields("curves", data, ["probabilities", "x"]);
    const [shares, pit] = [toProbabilities("probabilities", data.probabilities), this.#pit(data.x)];
    const [rows, columns] = [pit.rows, shares.length];
    return { data: pit.cdf({ data: repeatRow(shares, rows), rows, count: columns, outputs: 1 }), rows, columns };
  }

  /** The corrected distribution of each row. */
  predict(data: { distribution: HasCdf & HasQuantile; x?: FeaturesLike }): RecalibratedDistribution {
    checkFields("predict", data, ["distribution", "x"]);
    const { distribution } = data;
    requireCapability("Recalibration", distribution, "cdf");
    requireCapability("Recalibration", distribution, "quantile");
    const { rows } = distribution;
    // Rows with different distributions get different draws, even under one pooled correction. Rounding keeps
    // the last bits of the quartiles from deciding them.
    const quartiles = [0.25, 0.75].map((p) => toVector("The result of quantile()", distribution.quantile(p), rows));
    const keys = rowKeys({
      data: new Float64Array(2 * rows).map((_, i) => Math.fround(quartiles[i % 2][i >> 1])),
      rows,
      columns: 2,
    });
    return new RecalibratedDistribution(distribution, this.#pit(data.x, rows, keys));
  }
}

function pooledQuantiles(values: Float64Array, bandwidth: number | undefined): Float64Array {
  const rows = values.length;
  if (bandwidth === undefined) {
    // The i-th smallest of n values has i / (n + 1) of the mass below it, on average.
    const sorted = new Float64Array(rows + 2).fill(1, rows + 1);
    sorted.set(values, 1);
    const empirical = quantileDistribution({ probabilities: evenSteps(rows + 1), quantiles: [sorted] });
    return empirical.quantiles(evenSteps(Math.min(rows + 1, POOLED_STEPS))).data;
  }
  const normal = gaussianDistribution({ mean: [0], deviation: 1 });
  const limit = 5;
  const points = normal.quantiles(values).data.map((z) => Math.min(limit, Math.max(-limit, z)));
  const smoothed = kernelDistribution({ points, weights: [values.map(() => 1)], bandwidth });
  const inner = smoothed.quantiles(evenSteps(POOLED_STEPS).subarray(1, -1)).data;
  return Float64Array.of(0, ...normal.cdf({ data: inner, rows: 1, count: inner.length, outputs: 1 }), 1);
}

/**
 * Learns from held-out PIT `values` how to correct a model's distributions. Alone they give one correction for
 * all rows (Kuleshov, Fenner and Ermon, "Accurate uncertainties for deep learning using calibrated regression").
 * With `x` the correction is local, from one regression on the inputs and a probability (Dey and others,
 * "Conditionally calibrated predictive distributions by probability-probability map").
 * @example
 * const recalibration = recalibrateDistributions({ values: pitValues({ actual, distribution }), x });
 * recalibration.predict({ distribution: model.distribution(fresh), x: fresh }).quantile(0.95);
 */
export function recalibrateDistributions(
  data: { values: VectorLike; x?: FeaturesLike },
  options?: RecalibrationOptions,
): Recalibration {
  checkFields("recalibrateDistributions", data, ["values", "x"]);
  if (data.x === undefined) {
    const checks = { bandwidth: optional(number({ above: 0, max: 10 })), seed, ...progressChecks() };
    const { bandwidth } = readOptions("recalibrateDistributions without x", options, checks);
    return new Recalibration({ quantiles: pooledQuantiles(readUniformValues(data.values), bandwidth) });
  }
  const { features, schema } = learnFeatures(data.x);
  const values = readUniformValues(data.values, features.rows);
  const { learner, draws, ...fitting } = readOptions("recalibrateDistributions with x", options, {
    learner: optional(withMethods<Learner<Regressor>>("fit")),
    draws: integer({ min: 1, max: 1000 }, 10),
    seed,
    ...progressChecks(),
  });
  checkRoom(features.rows, draws * (features.columns + 1));
  // One draw from each of equal strata is still uniform, with less noise.
  const shares = uniforms(features.rows * draws, fitting.seed).map((share, i) => ((i % draws) + share) / draws);
  const pairs = withColumn(features, draws, (row, draw) => shares[row * draws + draw]);
  // Measured from the diagonal, a regression that finds nothing changes nothing.
  const gaps = shares.map((share, i) => Number(values[Math.floor(i / draws)] <= share) - share);
  // A row's copies are alike, so early stopping on held-out copies would overfit; the size is fixed instead.
  const trees = Math.min(300, Math.ceil(Math.sqrt(features.rows)));
  const leafSize = Math.ceil(draws * Math.sqrt(features.rows));
  const model = (learner ?? gradientBoosting({ trees, depth: 3, leafSize })).fit(pairs, gaps, fitting);
  return new Recalibration({ schema, model });
}

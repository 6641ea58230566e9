import { toProbabilities } from "../../distributions/batch.js";
import type {
  HasCdf,
  HasMoments,
  HasQuantile,
  HasSample,
  Outcomes,
  Samples,
} from "../../distributions/distribution.js";
import { toOutcomes } from "../../distributions/outcomes.js";
import type { Matrix, VectorLike } from "../../runtime/arrays.js";
import type { Bounds } from "../../runtime/bounds.js";
import { LeewayError } from "../../runtime/errors.js";
import { call } from "../../runtime/kernel.js";
import { integer, readOptions, seed } from "../../runtime/options.js";
import { decisionsKernel, type Exports } from "../../wasm/decisions.js";
import type { Calibrator } from "../calibrator.js";

const MAX_ANSWERS = 2 ** 27;

/**
 * A conformal predictive distribution for each row. As an ordinary distribution it has equal mass on the outcomes
 * that the n calibration residuals give; `cdfBounds`, `quantileBounds` and `pValues` carry the guarantee.
 * A row takes three numbers of memory, and an answer O(log n) time.
 */
export class PredictiveDistribution implements HasMoments, HasSample, HasCdf, HasQuantile {
  readonly rows: number;
  readonly outputs = 1;
  readonly #residuals: Calibrator;
  readonly #parameters: Float64Array;

  /** `parameters` holds each row's prediction, scale and group in turn. */
  constructor(residuals: Calibrator, parameters: Float64Array) {
    this.rows = parameters.length / 3;
    this.#residuals = residuals;
    this.#parameters = parameters;
  }

  mean(): Float64Array {
    return this.#evaluate((groups, rows) => groups.moment(rows, false));
  }

  variance(): Float64Array {
    return this.#evaluate((groups, rows) => groups.moment(rows, true));
  }

  cdf(y: Outcomes): Float64Array {
    const { data } = toOutcomes("y", y, this);
    return this.#evaluate((groups, rows) => groups.cdf(rows, data));
  }

  /** A band around `cdf`, `1 / (n + 1)` wide except at ties. `upper` and `1 − lower` are one-sided p-values. */
  cdfBounds(y: Outcomes): Bounds<Float64Array> {
    const { data } = toOutcomes("y", y, this);
    return this.#evaluate((groups, rows) => groups.cdfBounds(rows, data));
  }

  /** A draw from within `cdfBounds`, which is uniform at the true outcome. Equal rows and outcomes get equal draws. */
  pValues(y: Outcomes, options?: { seed?: number }): Float64Array {
    const [{ data }, settings] = [toOutcomes("y", y, this), readOptions("pValues", options, { seed })];
    return this.#evaluate((groups, rows) => groups.randomizedCdf(rows, data, settings.seed));
  }

  quantile(probability: number | VectorLike | Samples): Float64Array {
    const shares = this.#readProbability(probability);
    return this.#evaluate((groups, rows) => groups.quantile(rows, shares));
  }

  /** One column for each probability. */
  quantiles(probabilities: VectorLike): Matrix {
    const shares = toProbabilities("probabilities", probabilities);
    const repeated = new Float64Array(this.#checkSize(shares.length)).map((_, i) => shares[i % shares.length]);
    const data = this.#evaluate((groups, rows) => groups.quantile(rows, repeated));
    return { data, rows: this.rows, columns: shares.length };
  }

  /**
   * Percentiles with a guarantee: the outcome is below `lower` with at most this probability, and at or below
   * `upper` with at least this probability. An end is infinite if the calibration rows are too few.
   */
  quantileBounds(probability: number | VectorLike | Samples): Bounds<Float64Array> {
    const shares = this.#readProbability(probability);
    return this.#evaluate((groups, rows) => groups.quantileBounds(rows, shares));
  }

  /** The exact continuous ranked probability score of each outcome. */
  crps(y: Outcomes): Float64Array {
    const { data } = toOutcomes("y", y, this);
    return this.#evaluate((groups, rows) => groups.crps(rows, data));
  }

  sample(count: number, options?: { seed?: number }): Samples {
    this.#checkSize(integer({ min: 1 })(count, "count"));
    const settings = readOptions("sample", options, { seed });
    const data = this.#evaluate((groups, rows) => groups.sample(rows, count, settings.seed));
    return { data, rows: this.rows, count, outputs: 1 };
  }

  #checkSize(perRow: number): number {
    if (this.rows * perRow <= MAX_ANSWERS) return this.rows * perRow;
    const message = `${perRow} numbers for each of ${this.rows} rows are too many. Pass fewer rows at a time.`;
    throw new LeewayError("too-large", message);
  }

  #readProbability(probability: number | VectorLike | Samples): Float64Array {
    if (typeof probability !== "number") {
      return toProbabilities("probability", toOutcomes("probability", probability, this).data);
    }
    return new Float64Array(this.rows).fill(toProbabilities("probability", [probability])[0]);
  }

  #evaluate<Result>(work: (groups: Exports.GroupResiduals, rows: Float64Array) => Result): Result {
    const { scores, starts } = this.#residuals;
    return call(decisionsKernel, (wasm, { cached }) => {
      const groups = cached(scores, 2 * scores.byteLength, () => new wasm.GroupResiduals(scores, starts));
      return work(groups, this.#parameters);
    });
  }
}

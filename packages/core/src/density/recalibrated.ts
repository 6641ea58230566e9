import { BatchDistribution, type ContinuousDistribution } from "../distributions/batch.js";
import type {
  HasCdf,
  HasDensity,
  HasMoments,
  HasQuantile,
  HasSample,
  Outcomes,
  Samples,
} from "../distributions/distribution.js";
import { toOutcomes } from "../distributions/outcomes.js";
import { logDensities } from "../metrics/forecast.js";
import { toVector, type VectorLike } from "../runtime/arrays.js";
import { takeColumn } from "../runtime/rows.js";

/** Quantiles that are averaged to give moments. */
const MOMENT_POINTS = 400;

/** A distribution whose cdf is another's, passed through the cdf of its PIT values. */
export class RecalibratedDistribution implements HasCdf, HasQuantile, HasDensity, HasSample, HasMoments {
  readonly rows: number;
  readonly outputs = 1;
  readonly #base: HasCdf & HasQuantile;
  readonly #pit: ContinuousDistribution;

  /** Used by `Recalibration.predict`. */
  constructor(base: HasCdf & HasQuantile, pit: ContinuousDistribution) {
    this.rows = base.rows;
    this.#base = base;
    this.#pit = pit;
  }

  #transform(y: Outcomes): Samples {
    const outcomes = toOutcomes("y", y, this);
    return { ...outcomes, data: this.#base.cdf(y) };
  }

  cdf(y: Outcomes): Float64Array {
    return this.#pit.cdf(this.#transform(y));
  }

  quantile(probability: number | VectorLike): Float64Array {
    return this.#base.quantile(this.#pit.quantile(probability));
  }

  /** Needs the original distribution to have a density. */
  logDensity(y: Outcomes): Float64Array {
    const corrections = this.#pit.logDensity(this.#transform(y));
    return logDensities("logDensity", this.#base, y).map((log, i) => log + corrections[i]);
  }

  /** The original distribution's quantiles at `count` probabilities for each row. */
  #invert(probabilities: Float64Array, count: number): Float64Array {
    const [base, rows] = [this.#base, this.rows];
    const data = probabilities.map((share) => Math.min(1 - Number.EPSILON, Math.max(Number.EPSILON, share)));
    if (base instanceof BatchDistribution) return base.quantile({ data, rows, count, outputs: 1 });
    for (let j = 0; j < count; j++) {
      const quantiles = base.quantile(takeColumn({ data, rows, columns: count }, j));
      toVector("The result of quantile()", quantiles, rows).forEach((y, i) => {
        data[i * count + j] = y;
      });
    }
    return data;
  }

  sample(count: number, options?: { seed?: number }): Samples {
    const draws = this.#pit.sample(count, options);
    return { ...draws, data: this.#invert(draws.data, count) };
  }

  /** The midpoint rule over quantiles, in steps that narrow toward both ends. */
  #moments(): { mean: Float64Array; variance: Float64Array } {
    const edge = (step: number): number => (1 - Math.cos((Math.PI * step) / MOMENT_POINTS)) / 2;
    const [mean, variance] = [new Float64Array(this.rows), new Float64Array(this.rows)];
    for (let step = 0; step < MOMENT_POINTS; step++) {
      const [before, after] = [edge(step), edge(step + 1)];
      this.#invert(this.#pit.quantile(edge(step + 0.5)), 1).forEach((y, i) => {
        const gap = y - mean[i];
        mean[i] += (gap * (after - before)) / after;
        variance[i] += (after - before) * gap * (y - mean[i]);
      });
    }
    return { mean, variance };
  }

  /** By numerical integration. */
  mean(): Float64Array {
    return this.#moments().mean;
  }

  /** By numerical integration. */
  variance(): Float64Array {
    return this.#moments().variance;
  }
}

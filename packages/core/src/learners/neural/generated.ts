/** Distributions that a network makes out of standard normal noise. */

import { toProbabilities } from "../../distributions/batch.js";
import type {
  HasCdf,
  HasDensity,
  HasLatent,
  HasMoments,
  HasQuantile,
  HasSample,
  Outcomes,
  Samples,
} from "../../distributions/distribution.js";
import { toOutcomes } from "../../distributions/outcomes.js";
import { checkRoom } from "../../distributions/parameters.js";
import { toRowIndices } from "../../distributions/selection.js";
import type { Matrix, VectorLike } from "../../runtime/arrays.js";
import { LeewayError } from "../../runtime/errors.js";
import { type FeaturesLike, toFeatures } from "../../runtime/features.js";
import { integer, readOptions, seed } from "../../runtime/options.js";
import { takeRows } from "../../runtime/rows.js";
import { type Decoded, type Stored, withDecoded } from "./stored.js";

/** Draws from a network. Means and variances are estimates from 1,024 fixed, evenly spread draws. */
export class GeneratedDistribution implements HasSample, HasMoments {
  readonly rows: number;
  readonly outputs: number;
  readonly #state: Stored;
  readonly #x: Float64Array;

  /** Used by the models' `distribution`. */
  constructor(state: Stored, x: FeaturesLike) {
    const { data, rows } = toFeatures(state.schema, x);
    this.rows = rows;
    this.outputs = state.outputs;
    this.#state = state;
    this.#x = data.slice();
  }

  protected evaluate<Result>(work: (model: Decoded<"FittedGenerator">, x: Float64Array) => Result): Result {
    return withDecoded("FittedGenerator", this.#state, (model) => work(model, this.#x));
  }

  /** The distributions of the rows at `indices`, each with the answers and draws that it has here. */
  takeRows(indices: VectorLike): this {
    const x = { data: this.#x, rows: this.rows, columns: this.#state.schema.categories.length };
    const Kind = this.constructor as new (state: Stored, x: FeaturesLike) => this;
    return new Kind(this.#state, takeRows(x, toRowIndices(indices, this.rows)));
  }

  sample(count: number, options?: { seed?: number }): Samples {
    integer({ min: 1 })(count, "count");
    const settings = readOptions("sample", options, { seed });
    const data = this.evaluate((model, x) => model.sample(x, count, settings.seed));
    return { data, rows: this.rows, count, outputs: this.outputs };
  }

  mean(): Float64Array {
    return this.evaluate((model, x) => model.moments(x)).mean;
  }

  variance(): Float64Array {
    return this.evaluate((model, x) => model.moments(x)).variance;
  }
}

/** Has an exact density and latent map and, if there is one output, an exact cdf and quantiles. */
export class FlowDistribution extends GeneratedDistribution implements HasDensity, HasLatent, HasCdf, HasQuantile {
  #requireOneOutput(method: string): void {
    if (this.outputs === 1) return;
    throw new LeewayError(
      "unsupported",
      `${method}() needs one output, but this flow has ${this.outputs}. Use sample().`,
    );
  }

  logDensity(y: Outcomes): Float64Array {
    const { data } = toOutcomes("y", y, this);
    return this.evaluate((flow, x) => flow.logDensity(x, data));
  }

  toLatent(y: Outcomes): Samples {
    const outcomes = toOutcomes("y", y, this);
    return { ...outcomes, data: this.evaluate((flow, x) => flow.latent(x, outcomes.data)) };
  }

  fromLatent(z: Outcomes): Samples {
    const latent = toOutcomes("z", z, this);
    return { ...latent, data: this.evaluate((flow, x) => flow.outcomes(x, latent.data)) };
  }

  cdf(y: Outcomes): Float64Array {
    this.#requireOneOutput("cdf");
    const { data } = toOutcomes("y", y, this);
    return this.evaluate((flow, x) => flow.cdf(x, data));
  }

  quantile(probability: number | VectorLike): Float64Array {
    this.#requireOneOutput("quantile");
    if (typeof probability === "number") return this.quantiles([probability]).data;
    const shares = toProbabilities("probability", probability, this.rows);
    return this.evaluate((flow, x) => flow.quantile(x, shares));
  }

  /** One column for each probability. */
  quantiles(probabilities: VectorLike): Matrix {
    this.#requireOneOutput("quantiles");
    const shares = toProbabilities("probabilities", probabilities);
    const [rows, columns] = [this.rows, shares.length];
    checkRoom(rows, columns);
    const repeated = new Float64Array(rows * columns).map((_, i) => shares[i % columns]);
    return { data: columns > 0 ? this.evaluate((flow, x) => flow.quantile(x, repeated)) : repeated, rows, columns };
  }
}

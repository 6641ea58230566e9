/** What the built-in distributions have in common: parameters that JavaScript owns, evaluated in Rust. */

import { type Matrix, NO_CODES, toCheckedVector, type VectorLike } from "../runtime/arrays.js";
import { LeewayError } from "../runtime/errors.js";
import { call, type Kernel } from "../runtime/kernel.js";
import { integer, readOptions, seed } from "../runtime/options.js";
import { take } from "../runtime/rows.js";
import { distributionsKernel } from "../wasm/distributions.js";
import type { HasCdf, HasDensity, HasMoments, HasQuantile, HasSample, Outcomes, Samples } from "./distribution.js";
import { toOutcomes } from "./outcomes.js";
import { toCodes } from "./parameters.js";
import { EVERY_ROW, type Selection, select, toRowIndices } from "./selection.js";

type Families = (typeof distributionsKernel extends Kernel<infer Exports> ? Exports : never)["Batch"];
type Handle = ReturnType<Families["gaussian"]>;
/** Copies the parameters of the selected rows into the module. */
type Open = (families: Families, selected: Selection) => Handle;

export interface Keyed {
  /**
   * One whole number below 2³² for each row, such as a hash of its inputs. A row's draws depend on the seed
   * and its key alone. By default the key is a hash of the row's parameters, rounded to about ten digits.
   */
  keys?: VectorLike;
}

export function toProbabilities(name: string, values: unknown, length?: number): Float64Array {
  return toCheckedVector(name, values, length, "between 0 and 1", (value) => value >= 0 && value <= 1);
}

/** A batch of distributions with moments and draws and, if there is one output, a cdf and quantiles. */
export class BatchDistribution implements HasMoments, HasSample, HasCdf, HasQuantile {
  readonly rows: number;
  readonly outputs: number;
  readonly #keys: Uint32Array;
  readonly #open: Open;
  readonly #selected: Selection;

  /** Used by functions such as `gridDistribution`. */
  constructor(rows: number, outputs: number, keys: unknown, open: Open, selected = EVERY_ROW) {
    this.rows = rows;
    this.outputs = outputs;
    this.#keys = keys === undefined ? NO_CODES : toCodes("keys", keys, rows);
    this.#open = open;
    this.#selected = selected;
    // Opening checks the parameters, so that bad ones fail here and not at first use.
    this.evaluate(() => undefined);
  }

  protected evaluate<Result>(work: (batch: Handle) => Result): Result {
    return call(distributionsKernel, (wasm, { temporary }) => work(temporary(this.#open(wasm.Batch, this.#selected))));
  }

  /** What the constructor takes for the rows at `indices`. */
  protected narrow(indices: VectorLike): [rows: number, outputs: number, keys: unknown, Open, Selection] {
    const chosen = toRowIndices(indices, this.rows);
    const keys = this.#keys.length > 0 ? take(this.#keys, chosen) : undefined;
    return [chosen.length, this.outputs, keys, this.#open, select(this.rows, chosen, this.#selected)];
  }

  /** The distributions of the rows at `indices`, each with the answers and draws that it has here. */
  takeRows(indices: VectorLike): BatchDistribution {
    return new BatchDistribution(...this.narrow(indices));
  }

  #requireOneOutput(method: string): void {
    if (this.outputs === 1) return;
    const advice = "Use sample() and work with the draws.";
    throw new LeewayError("unsupported", `${method}() needs one output, but there are ${this.outputs}. ${advice}`);
  }

  mean(): Float64Array {
    return this.evaluate((batch) => batch.moments()).mean;
  }

  variance(): Float64Array {
    return this.evaluate((batch) => batch.moments()).variance;
  }

  cdf(y: Outcomes): Float64Array {
    this.#requireOneOutput("cdf");
    const { data } = toOutcomes("y", y, this);
    return this.evaluate((batch) => batch.cdf(data));
  }

  /** Also takes several probabilities for each row, laid out as draws are. */
  quantile(probability: number | VectorLike | Samples): Float64Array {
    this.#requireOneOutput("quantile");
    if (typeof probability === "number") return this.quantiles([probability]).data;
    const probabilities = toProbabilities("probability", toOutcomes("probability", probability, this).data);
    return this.evaluate((batch) => batch.quantile(probabilities));
  }

  /** One column for each probability. */
  quantiles(probabilities: VectorLike): Matrix {
    this.#requireOneOutput("quantiles");
    const shares = toProbabilities("probabilities", probabilities);
    return { data: this.evaluate((batch) => batch.quantiles(shares)), rows: this.rows, columns: shares.length };
  }

  sample(count: number, options?: { seed?: number }): Samples {
    integer({ min: 1 })(count, "count");
    const settings = readOptions("sample", options, { seed });
    const data = this.evaluate((batch) => batch.sample(count, settings.seed, this.#keys));
    return { data, rows: this.rows, count, outputs: this.outputs };
  }

  /** The exact continuous ranked probability score of each outcome. */
  crps(y: Outcomes): Float64Array {
    this.#requireOneOutput("crps");
    const { data } = toOutcomes("y", y, this);
    return this.evaluate((batch) => batch.crps(data));
  }
}

/** A batch of distributions that also have a density. */
export class ContinuousDistribution extends BatchDistribution implements HasDensity {
  override takeRows(indices: VectorLike): ContinuousDistribution {
    return new ContinuousDistribution(...this.narrow(indices));
  }

  logDensity(y: Outcomes): Float64Array {
    const { data } = toOutcomes("y", y, this);
    return this.evaluate((batch) => batch.logDensity(data));
  }

  /** The exact integral of each row's squared density. */
  squaredNorm(): Float64Array {
    return this.evaluate((batch) => batch.squaredNorm());
  }

  /**
   * The mass where the density is `above` that of each outcome, and where it is `tied` with it.
   * Undefined for mixtures and for distributions through quantiles, which have no closed form here.
   */
  massAbove(y: Outcomes): { above: Float64Array; tied: Float64Array } | undefined {
    const { data } = toOutcomes("y", y, this);
    const pairs = this.evaluate((batch) => batch.massAbove(data));
    if (pairs.length === 0) return undefined;
    return { above: pairs.filter((_, i) => i % 2 === 0), tied: pairs.filter((_, i) => i % 2 === 1) };
  }
}

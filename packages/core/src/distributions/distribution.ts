/**
 * What a probabilistic model predicts: one distribution for each row of a batch. Each capability is its
 * own interface, so that a method's types can demand just those it needs.
 */

import type { Matrix, VectorLike } from "../runtime/arrays.js";
import { LeewayError } from "../runtime/errors.js";
import { isObject } from "../runtime/options.js";

export interface Distribution {
  readonly rows: number;
  /** The dimension of an outcome. */
  readonly outputs: number;
  /**
   * The distributions of the rows at `indices`, each with the answers and draws that it has here. With this, regions
   * work through a batch a block at a time, and their memory does not grow with the draws.
   */
  takeRows?(indices: VectorLike): Distribution;
}

/** `count` outcomes for each row. Output `k` of outcome `j` of row `i` is `data[(i * count + j) * outputs + k]`. */
export interface Samples {
  readonly data: Float64Array;
  readonly rows: number;
  readonly count: number;
  readonly outputs: number;
}

/** One outcome for each row (a vector if there is one output, else a matrix), or several for each row. */
export type Outcomes = VectorLike | ArrayLike<VectorLike> | Matrix | Samples;

export interface HasMoments extends Distribution {
  /** Row-major, `outputs` numbers for each row. */
  mean(): Float64Array;
  /** The variance of each output, laid out as `mean` is. */
  variance(): Float64Array;
}

/** For one output. */
export interface HasQuantile extends Distribution {
  /** The smallest outcome whose cdf reaches `probability`, which is one number or one for each row. */
  quantile(probability: number | VectorLike): Float64Array;
}

/** For one output. */
export interface HasCdf extends Distribution {
  /** One probability for each outcome. */
  cdf(y: Outcomes): Float64Array;
}

export interface HasDensity extends Distribution {
  /** One log density for each outcome, in the outcome's own units. */
  logDensity(y: Outcomes): Float64Array;
}

export interface HasSample extends Distribution {
  /** A row's draws depend on the seed and on that row alone, never on the rest of the batch. */
  sample(count: number, options?: { seed?: number }): Samples;
}

/** An invertible map under which outcomes are standard normal. */
export interface HasLatent extends Distribution {
  toLatent(y: Outcomes): Samples;
  fromLatent(z: Outcomes): Samples;
}

interface Capabilities {
  mean: HasMoments;
  quantile: HasQuantile;
  cdf: HasCdf;
  logDensity: HasDensity;
  sample: HasSample;
  toLatent: HasLatent;
}

/** Checks at run time what the types demand, for callers without TypeScript. */
export function requireCapability<Name extends keyof Capabilities>(
  caller: string,
  distribution: unknown,
  name: Name,
): asserts distribution is Capabilities[Name] {
  if (isObject(distribution) && typeof distribution[name] === "function") return;
  throw new LeewayError("unsupported", `${caller} needs a distribution with ${name}(). Choose a model that has it.`);
}

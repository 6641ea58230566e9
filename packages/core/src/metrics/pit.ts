/** Values that are uniform on [0, 1] when outcomes follow their predicted distributions. */

import { type ContinuousDistribution, toProbabilities } from "../distributions/batch.js";
import type { Distribution, HasCdf, HasDensity, Samples } from "../distributions/distribution.js";
import { justBelow } from "../distributions/outcomes.js";
import { type Matrix, toVector, type VectorLike } from "../runtime/arrays.js";
import { check, optional, readOptions } from "../runtime/options.js";
import { uniforms } from "../runtime/random.js";
import {
  type DrawOptions,
  drawChecks,
  drawFrom,
  type Forecast,
  logDensities,
  readForecast,
  requireOneOutput,
} from "./forecast.js";

export interface PitOptions extends DrawOptions {
  /** Turns an outcome into one number, such as `(y) => y[0]`. Needed if there are several outputs. */
  projection?: (outcome: VectorLike) => number;
}

/** Keeps the draws that break ties apart from users' other draws with the same seed. */
const TIE_STREAM = 0x706974;

/** Each value's rank among its row's draws. Ties are broken at random, which makes it exactly uniform. */
function ranksAmong(values: Float64Array, draws: Float64Array, seed: number): Float64Array {
  const count = draws.length / values.length;
  return uniforms(values.length, seed, TIE_STREAM).map((share, i) => {
    let [below, tied] = [0, 1];
    for (let at = i * count; at < (i + 1) * count; at++) {
      below += Number(draws[at] < values[i]);
      tied += Number(draws[at] === values[i]);
    }
    return (below + share * tied) / (count + 1);
  });
}

function project({ data }: Matrix | Samples, outputs: number, projection: PitOptions["projection"]): Float64Array {
  if (!projection) return data;
  const ofOutcome = (_: unknown, i: number): number => projection(data.slice(i * outputs, (i + 1) * outputs));
  return toVector("The result of projection", Array.from({ length: data.length / outputs }, ofOutcome));
}

/**
 * The probability integral transform: the cdf at each outcome, or a random point of its jump there. Without a
 * cdf, or with a `projection`, it is the outcome's rank among draws.
 * @example
 * pitValues({ actual: [1], distribution: gaussianDistribution({ mean: [0], deviation: 1 }) }); // 0.841
 */
export function pitValues(data: Forecast, options?: PitOptions): Float64Array {
  const { projection, ...settings } = readOptions("pitValues", options, {
    ...drawChecks(),
    projection: optional(check<PitOptions["projection"]>("a function", (value) => typeof value === "function")),
  });
  const actual = readForecast("pitValues", data);
  const distribution: Distribution & Partial<HasCdf> = data.distribution;
  if (!projection) requireOneOutput("pitValues", actual, "Give a projection, or use hpdValues.");
  if (projection || !distribution.cdf) {
    const draws = project(drawFrom("pitValues", distribution, settings), actual.columns, projection);
    return ranksAmong(project(actual, actual.columns, projection), draws, settings.seed);
  }
  const at = toProbabilities("The result of cdf()", distribution.cdf(actual.data), actual.rows);
  const before = toProbabilities("The result of cdf()", distribution.cdf(justBelow(actual.data)), actual.rows);
  return uniforms(actual.rows, settings.seed, TIE_STREAM).map((share, i) => before[i] + share * (at[i] - before[i]));
}

/**
 * The predicted mass of all outcomes denser than the actual one, plus a random share of those as dense. It
 * serves any number of outputs (Zhao, Dalmasso, Izbicki and Lee, "Diagnostics for conditional density models").
 * @example
 * hpdValues({ actual: [1], distribution: gaussianDistribution({ mean: [0], deviation: 1 }) }); // 0.683
 */
export function hpdValues(data: Forecast<HasDensity>, options?: DrawOptions): Float64Array {
  const settings = readOptions("hpdValues", options, drawChecks());
  const actual = readForecast("hpdValues", data);
  const distribution: Distribution & Partial<Pick<ContinuousDistribution, "massAbove">> = data.distribution;
  const exact = distribution.massAbove?.(actual);
  if (exact) {
    const shares = uniforms(actual.rows, settings.seed, TIE_STREAM);
    return shares.map((share, i) => Math.min(1, exact.above[i] + share * exact.tied[i]));
  }
  const logs = logDensities("hpdValues", distribution, actual);
  const draws = logDensities("hpdValues", distribution, drawFrom("hpdValues", distribution, settings));
  return ranksAmong(logs, draws, settings.seed).map((rank) => 1 - rank);
}

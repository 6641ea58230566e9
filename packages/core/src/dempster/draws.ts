/** Questions put to the draws. All of them see the same random sets, so their answers are consistent. */

import { NO_NUMBERS, toVector } from "../runtime/arrays.js";
import { type Call, call } from "../runtime/kernel.js";
import { readOptions } from "../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../runtime/progress.js";
import { dempsterKernel } from "../wasm/dempster.js";
import type { Quantity } from "./algebra.js";
import { type Assertion, between } from "./assertion.js";
import type { NamedCounts } from "./categories.js";
import { defaultBurnIn, type Sampling } from "./sampling.js";

/** What the data say about an assertion. `p`, `q` and `r` add up to 1. */
export interface Assessment {
  /** The probability for the assertion: that the data rule out everything else. */
  readonly p: number;
  /** The probability against it: that the data rule it out. */
  readonly q: number;
  /** The probability of "don't know". */
  readonly r: number;
  /** The lower probability, or belief: `p`. */
  readonly lower: number;
  /** The upper probability, or plausibility: `1 - q`. */
  readonly upper: number;
  /** Monte Carlo error, which more draws reduce. */
  readonly standardError: { readonly p: number; readonly q: number; readonly r: number };
  /** How many draws the estimates rest on. */
  readonly draws: number;
}

/** Lower and upper probabilities that a quantity is at most each value. */
export interface CdfBounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly standardError: { readonly lower: Float64Array; readonly upper: Float64Array };
}

/** A quantity's least and greatest value in each draw, and the draws' weights, which add up to 1. */
export interface Ranges {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly weights: Float64Array;
}

/** All that decides the draws. */
export interface DrawSource extends NamedCounts {
  readonly sampling: Sampling;
  readonly kept?: { readonly ratios: Float64Array; readonly weights: Float64Array };
}

type Exports = ReturnType<typeof dempsterKernel.instantiate>["exports"];
type Handle = InstanceType<Exports["Draws"]>;

export function withDraws<Result>(source: DrawSource, work: (draws: Handle, call: Call) => Result): Result {
  const { counts, sampling, kept } = source;
  return call(dempsterKernel, (wasm, tools) => {
    const settings = { ...sampling, burnIn: sampling.burnIn ?? defaultBurnIn(counts) };
    const open = (): Handle =>
      new wasm.Draws(counts, settings, kept?.ratios ?? NO_NUMBERS, kept?.weights ?? NO_NUMBERS);
    return work(kept ? tools.cached(kept, 2 * kept.ratios.byteLength, open) : tools.temporary(open()), tools);
  });
}

export function readProgress(caller: string, options: unknown): ProgressOptions {
  return readOptions(caller, options, progressChecks());
}

/** `weights` is the total weight of the draws that had a say on each assertion. */
export function tally(source: DrawSource, assertions: readonly Assertion[], options: ProgressOptions) {
  const quantities: Quantity[] = [];
  const positions = new Map<Quantity | string, number>();
  const indexed = assertions.map((assertion) => {
    // The identity of a quantity saves describing it again for each value of a CDF.
    const key = positions.has(assertion.quantity) ? assertion.quantity : JSON.stringify(assertion.quantity);
    const position = positions.get(key) ?? quantities.push(assertion.quantity) - 1;
    positions.set(key, position).set(assertion.quantity, position);
    return { ...assertion, quantity: position };
  });
  return withDraws(source, (draws, { progress }) => draws.assess(quantities, indexed, progress(options)));
}

export function assessAll(
  source: DrawSource,
  assertions: readonly Assertion[],
  options: ProgressOptions,
): Assessment[] {
  if (assertions.length === 0) return [];
  const { shares, errors, draws } = tally(source, assertions, options);
  const triple = (values: Float64Array, i: number) => ({
    p: values[3 * i],
    q: values[3 * i + 1],
    r: values[3 * i + 2],
  });
  return assertions.map((_, i) => {
    const { p, q, r } = triple(shares, i);
    return { p, q, r, lower: p, upper: r === 0 ? p : 1 - q, standardError: triple(errors, i), draws: draws[i] };
  });
}

export function cdfOf(source: DrawSource, quantity: Quantity, values: unknown, options: unknown): CdfBounds {
  const assertions = Array.from(toVector("values", values), (value) => between(quantity, -Infinity, value));
  const results = assessAll(source, assertions, readProgress("cdf", options));
  const column = (pick: (result: Assessment) => number): Float64Array => Float64Array.from(results, pick);
  return {
    lower: column(({ lower }) => lower),
    upper: column(({ upper }) => upper),
    standardError: {
      lower: column(({ standardError }) => standardError.p),
      upper: column(({ standardError }) => standardError.q),
    },
  };
}

export function rangesOf(source: DrawSource, quantity: Quantity, options: unknown): Ranges {
  const settings = readProgress("ranges", options);
  return withDraws(source, (draws, { progress }) => draws.ranges(quantity, progress(settings)));
}

/** Questions put to the draws. All of them see the same random sets, so their answers are consistent. */

import { NO_NUMBERS, toVector } from "../runtime/arrays.js";
import { LeewayError } from "../runtime/errors.js";
import { type Call, call } from "../runtime/kernel.js";
import { readOptions } from "../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../runtime/progress.js";
import { concatenate } from "../runtime/rows.js";
import { type Part, spreadParts, WHOLE } from "../runtime/spread.js";
import { dempsterKernel } from "../wasm/dempster.js";
import type { Quantity } from "./algebra.js";
import { type Assertion, between } from "./assertion.js";
import type { NamedCounts } from "./categories.js";
import { defaultBurnIn, isChain, type Sampling } from "./sampling.js";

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

export function withDraws<Result>(
  source: DrawSource,
  work: (draws: Handle, call: Call) => Result,
  part: Part = WHOLE,
): Result {
  const { counts, sampling, kept } = source;
  return call(dempsterKernel, (wasm, tools) => {
    const settings = { ...sampling, part, burnIn: sampling.burnIn ?? defaultBurnIn(counts) };
    const open = (): Handle =>
      new wasm.Draws(counts, settings, kept?.ratios ?? NO_NUMBERS, kept?.weights ?? NO_NUMBERS);
    return work(kept ? tools.cached(kept, 2 * kept.ratios.byteLength, open) : tools.temporary(open()), tools);
  });
}

/** Past this, a tally's sums of squares are rounded, and so would depend on how the chains were divided. */
const MOST_DIVIDED_DRAWS = 4e8;

/** The results of `work` on consecutive runs of the chains behind the first `count` draws. */
function overChains<Result>(
  source: DrawSource,
  count: number,
  options: ProgressOptions,
  work: (draws: Handle, listener: ReturnType<Call["progress"]>) => Result,
): Result[] {
  const { method, draws, chains } = source.sampling;
  const isDivided = isChain(method) && !source.kept && draws <= MOST_DIVIDED_DRAWS;
  return spreadParts(isDivided ? Math.ceil(count / Math.ceil(draws / chains)) : 1, options, (part, own) =>
    withDraws(source, (handle, { progress }) => work(handle, progress(own)), part),
  );
}

/** The first `count` polytopes. */
export function listDraws(source: DrawSource, count: number, withPoints: boolean, options: ProgressOptions) {
  const parts = overChains(source, count, options, (draws, listener) => draws.list(count, withPoints, listener));
  if (parts.length === 1) return parts[0];
  const join = (field: keyof (typeof parts)[0]): Float64Array => concatenate(parts.map((part) => part[field]));
  return { ratios: join("ratios"), weights: join("weights"), points: join("points") };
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
  const totals = overChains(source, source.sampling.draws, options, (draws, listener) =>
    draws.tally(quantities, indexed, listener),
  ).reduce((sums, part) => sums.map((sum, i) => sum + part[i]));
  return call(dempsterKernel, (wasm) => wasm.summarize(totals));
}

export function assessAll(
  source: DrawSource,
  assertions: readonly Assertion[],
  options: ProgressOptions,
): Assessment[] {
  if (assertions.length === 0) return [];
  const { shares, errors, draws } = tally(source, assertions, options);
  if (draws.includes(0)) throw new LeewayError("numerical", "No draw gives the quantity a value. Raise draws.");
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
  const parts = overChains(source, source.sampling.draws, settings, (draws, listener) =>
    draws.ranges(quantity, listener),
  );
  if (parts.length === 1) return parts[0];
  const [lower, upper] = [concatenate(parts.map((part) => part.lower)), concatenate(parts.map((part) => part.upper))];
  return { lower, upper, weights: lower.map(() => 1 / lower.length) };
}

/** How long the Gibbs sampler needs to forget its start. */

import { call } from "../runtime/kernel.js";
import { integer, number, readOptions, seed } from "../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../runtime/progress.js";
import { spreadParts } from "../runtime/spread.js";
import { dempsterKernel } from "../wasm/dempster.js";
import { type ByCategory, readCounts, total } from "./categories.js";
import { type Start, startCheck } from "./sampling.js";

export interface CouplingOptions extends ProgressOptions {
  /** The leading chain's head start in sweeps. Longer gives a tighter bound; five times the total count by default. */
  lag?: number;
  /** Independent pairs of chains; 500 by default. */
  repeats?: number;
  /** The probability that a sweep uses common random numbers, not a maximal coupling; 0.9 by default. */
  commonShare?: number;
  /** The distance that defines `mixingTime`; 0.1 by default. */
  tolerance?: number;
  /** The most sweeps that a pair may take to meet; 100,000 by default. */
  maxSweeps?: number;
  /** Where both chains of a pair start; at the observed `"proportions"` by default. */
  start?: Start;
  seed?: number;
}

export interface CoupledChains {
  readonly lag: number;
  /** For each pair, the leading chain's number of sweeps when all points of the two first agreed. */
  readonly meetingTimes: Uint32Array;
  /** Entry `t` estimates an upper bound on the total variation distance to the limit after `t` sweeps. It ends at 0. */
  readonly bound: Float64Array;
  /** The first number of sweeps, from 1, at which the bound is below `tolerance`: a burn-in to use. */
  readonly mixingTime: number;
}

/**
 * Runs lagged pairs of Gibbs chains until they meet, which bounds how far a chain is from its limit (Biswas,
 * Jacob and Vanetti, as applied in appendix C of Jacob, Gong, Edlefsen and Dempster). The scan is fixed.
 *
 * @example
 * const { mixingTime } = coupleChains([10, 10, 10, 10, 10]);
 */
export function coupleChains(counts: ByCategory, options?: CouplingOptions): CoupledChains {
  const values = readCounts(counts).counts;
  const settings = readOptions("coupleChains", options, {
    lag: integer({ min: 1, max: 1e9 }, Math.min(1e9, Math.max(1, 5 * total(values)))),
    repeats: integer({ min: 1 }, 500),
    commonShare: number({ min: 0, below: 1 }, 0.9),
    tolerance: number({ above: 0, max: 1 }, 0.1),
    maxSweeps: integer({ min: 1, max: 1e7 }, 100_000),
    start: startCheck(),
    seed,
    ...progressChecks(),
  });
  const parts = spreadParts(settings.repeats, settings, (part, own) =>
    call(dempsterKernel, (wasm, { progress }) => wasm.meetingTimes(values, { ...settings, part }, progress(own))),
  );
  const meetingTimes = Uint32Array.from(parts.flatMap((times) => [...times]));
  const bound = call(dempsterKernel, (wasm) => wasm.distanceBound(meetingTimes, settings.lag));
  const mixingTime = bound.findIndex((distance, sweeps) => sweeps > 0 && distance < settings.tolerance);
  return { lag: settings.lag, meetingTimes, bound, mixingTime };
}

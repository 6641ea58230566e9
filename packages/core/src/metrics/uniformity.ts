/** Whether PIT or HPD values are uniform. Passing proves little: a model that ignores x can pass. */

import { toProbabilities } from "../distributions/batch.js";
import { checkNotEmpty, type VectorLike } from "../runtime/arrays.js";
import { call } from "../runtime/kernel.js";
import { integer, level, readOptions } from "../runtime/options.js";
import { densityKernel } from "../wasm/density.js";

export interface TestResult {
  readonly statistic: number;
  /** The chance of a statistic at least this large if the model were right. */
  readonly pValue: number;
}

export interface PitHistogram {
  /** The values in each of the equal bins of [0, 1]. */
  readonly counts: Uint32Array;
  /** The count of one bar, for uniform values, lies from `lower` to `upper` with probability `level` or more. */
  readonly lower: number;
  /** The upper end of that range. */
  readonly upper: number;
}

export function readUniformValues(values: unknown, length?: number): Float64Array {
  const shares = toProbabilities("values", values, length);
  checkNotEmpty("values", shares.length);
  return shares;
}

/**
 * Counts in `bins` (20 by default), with a binomial band at `level` (0.95 by default). A U shape means
 * distributions that are too narrow, a hump too wide, and a slope a bias.
 * @example
 * pitHistogram([0.1, 0.2, 0.9], { bins: 2 }).counts; // [2, 1]
 */
export function pitHistogram(values: VectorLike, options?: { bins?: number; level?: number }): PitHistogram {
  const settings = readOptions("pitHistogram", options, {
    bins: integer({ min: 2, max: 100_000 }, 20),
    level: (value = 0.95) => level(value),
  });
  const shares = readUniformValues(values);
  const counts = new Uint32Array(settings.bins);
  for (const share of shares) counts[Math.min(settings.bins - 1, Math.floor(share * settings.bins))]++;
  const [lower, upper] = [-settings.level, settings.level].map((side) =>
    call(densityKernel, (wasm) => wasm.binomialQuantile(shares.length, 1 / settings.bins, (1 + side) / 2)),
  );
  return { counts, lower, upper };
}

/**
 * The P-P curve: the share of values at or below each of `points` (101 by default) probabilities from 0 to 1.
 * @example
 * ppCurve([0.1, 0.2, 0.6, 0.9], { points: 3 }).observed; // [0, 0.5, 1]
 */
export function ppCurve(
  values: VectorLike,
  options?: { points?: number },
): { probabilities: Float64Array; observed: Float64Array } {
  const { points } = readOptions("ppCurve", options, { points: integer({ min: 2, max: 100_000 }, 101) });
  const sorted = readUniformValues(values).slice().sort();
  const probabilities = new Float64Array(points).map((_, i) => i / (points - 1));
  let below = 0;
  const observed = probabilities.map((probability) => {
    while (below < sorted.length && sorted[below] <= probability) below++;
    return below / sorted.length;
  });
  return { probabilities, observed };
}

/**
 * The two-sided Kolmogorov-Smirnov test of uniformity. The p-value is exact for up to 2,500 values, and
 * within 0.00001 beyond.
 * @example
 * ksTest([0.1, 0.2, 0.3]).statistic; // 0.7
 */
export function ksTest(values: VectorLike): TestResult {
  const shares = readUniformValues(values);
  return call(densityKernel, (wasm) => wasm.ksTest(shares));
}

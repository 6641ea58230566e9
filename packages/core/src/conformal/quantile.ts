import { checkNotEmpty, toCheckedVector, toVector, toWeights, type VectorLike } from "../runtime/arrays.js";
import { call } from "../runtime/kernel.js";
import { level as checkLevel, readOptions } from "../runtime/options.js";
import { conformalKernel } from "../wasm/conformal.js";

/**
 * The split conformal threshold: the `ceil((n + 1) * level)`-th smallest of n scores, never interpolated.
 * A new score that is exchangeable with these is at most the threshold with probability at least `level`.
 * Too few scores give Infinity. Takes linear time.
 * @example
 * conformalQuantile([10, 9, 100, 2], 0.6); // 10
 */
export function conformalQuantile(scores: VectorLike, level = 0.9): number {
  const [values, share] = [toVector("scores", scores, undefined, "infinite"), checkLevel(level)];
  return call(conformalKernel, (wasm) => wasm.conformalQuantile(values, share));
}

/** The one-based rank of the threshold among `count` scores; above `count` if they are too few. */
export function conformalRank(count: number, level: number): number {
  return call(conformalKernel, (wasm) => wasm.conformalRank(count, level));
}

/** The fewest scores that give a finite threshold. */
export function scoresNeeded(level: number): number {
  return call(conformalKernel, (wasm) => wasm.scoresNeeded(level));
}

/**
 * For each probability, the smallest value whose cumulative share of the (weighted) values reaches it.
 * @example
 * quantiles([4, 1, 3, 2], [0.5, 1]); // 2, 4
 */
export function quantiles(
  values: VectorLike,
  probabilities: VectorLike,
  options?: { weight?: VectorLike },
): Float64Array {
  const numbers = toVector("values", values, undefined, "infinite");
  checkNotEmpty("values", numbers.length);
  const shares = toCheckedVector("probabilities", probabilities, undefined, "from 0 to 1", (p) => p >= 0 && p <= 1);
  const { weight } = readOptions("quantiles", options, { weight: (value) => toWeights(value, numbers.length) });
  return call(conformalKernel, (wasm) => wasm.quantiles(numbers, weight, shares));
}

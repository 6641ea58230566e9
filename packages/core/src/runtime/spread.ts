/**
 * Independent pieces of work, such as folds and ensemble members. Called directly they run in order; inside a
 * worker, the installed {@link Divider} can hand them to other workers (see workers/task.ts).
 */

import { type ProgressOptions, report, stage } from "./progress.js";

export type Piece<Result> = (index: number, progress: ProgressOptions) => Result;
export interface Divider {
  /** How many pieces can run at once. */
  readonly parts: number;
  divide<Result>(count: number, progress: ProgressOptions, piece: Piece<Result>): Result[];
}

/** One of `count` shares of some work. */
export interface Part {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Part = { index: 0, count: 1 };

let divider: Divider | undefined;

/** Runs `work` with `chosen` dividing its outermost calls of {@link spread}. */
export function withDivider<Result>(chosen: Divider | undefined, work: () => Result): Result {
  const previous = divider;
  divider = chosen;
  try {
    return work();
  } finally {
    divider = previous;
  }
}

/**
 * The results of `piece` for each index below `count`. A piece must change nothing outside itself, and return only
 * data and fitted objects, because it may run in another process.
 */
export function spread<Result>(count: number, progress: ProgressOptions, piece: Piece<Result>): Result[] {
  const active = divider;
  if (active && count > 1) return withDivider(undefined, () => active.divide(count, progress, piece));
  const results = Array.from({ length: count }, (_, index) => {
    report(progress, index / count);
    return piece(index, stage(progress, index / count, (index + 1) / count));
  });
  report(progress, 1);
  return results;
}

/**
 * For a loop that Rust runs in one call: the results of `work` on a part for each worker, and on no more than `most`.
 * Called directly there is one part, so joining the results must give the same answer however many there are.
 */
export function spreadParts<Result>(
  most: number,
  progress: ProgressOptions,
  work: (part: Part, progress: ProgressOptions) => Result,
): Result[] {
  const count = Math.min(most, divider?.parts ?? 1);
  if (count <= 1) return [work(WHOLE, progress)];
  return spread(count, progress, (index, own) => work({ index, count }, own));
}

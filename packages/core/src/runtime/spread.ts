/**
 * Independent pieces of work, such as folds and ensemble members. Called directly they run in order; inside a
 * worker, the installed {@link Divider} can hand them to other workers (see workers/task.ts).
 */

import { type ProgressOptions, report, stage } from "./progress.js";

export type Piece<Result> = (index: number, progress: ProgressOptions) => Result;
export type Divider = <Result>(count: number, progress: ProgressOptions, piece: Piece<Result>) => Result[];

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
  if (active && count > 1) return withDivider(undefined, () => active(count, progress, piece));
  const results = Array.from({ length: count }, (_, index) => {
    report(progress, index / count);
    return piece(index, stage(progress, index / count, (index + 1) / count));
  });
  report(progress, 1);
  return results;
}

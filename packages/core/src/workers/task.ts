/**
 * One step of a job, as threads and queue workers both run it.
 *
 * The library is synchronous, so a worker cannot wait in mid-fit for others' results. Instead a job is replayed:
 * it runs until it meets a `spread` whose results are not known, and stops. Workers then replay it to that point and
 * each computes a share of the pieces, and the next replay passes the point with all of them. Everything is seeded,
 * so the result is that of a serial run; and a task holds no state, so it can be retried anywhere.
 */

import { invalidInput } from "../runtime/errors.js";
import { isObject } from "../runtime/options.js";
import { stage } from "../runtime/progress.js";
import { type Divider, withDivider } from "../runtime/spread.js";
import { show } from "../runtime/wording.js";
import { type AnyFunction, libraryFunction } from "./library.js";
import { type PackedError, pack, packError, unpack } from "./wire.js";

/** All values in it are packed. */
export interface Task {
  /** A method of `target`, or without one a function of the library. */
  readonly name: string;
  readonly target?: unknown;
  readonly args: readonly unknown[];
  /** Whether to add `onProgress` to the last argument. */
  readonly reports: boolean;
  /** Among how many workers the job is divided; by default it is not. */
  readonly parts?: number;
  /** The pieces of each `spread` that has been passed. */
  readonly known?: readonly (readonly unknown[])[];
  /** Which pieces of the next `spread` to compute: those whose index leaves `part` when divided by `parts`. */
  readonly share?: { readonly part: number; readonly parts: number };
}

export type Outcome =
  | { readonly result: unknown }
  /** The job has met a `spread` of this many pieces. */
  | { readonly needs: number }
  | { readonly pieces: readonly unknown[] }
  | { readonly error: PackedError };

/** Unwinds a job that can go no further. */
class Pause {
  constructor(readonly outcome: Outcome) {}
}

function replaying({ parts = 1, known = [], share }: Task): Divider | undefined {
  let passed = 0;
  const divide: Divider["divide"] = (count, progress, piece) => {
    if (passed < known.length) return unpack(known[passed++]) as never;
    if (!share) throw new Pause({ needs: count });
    const own = Array.from({ length: count }, (_, index) => index).filter(
      (index) => index % share.parts === share.part,
    );
    const pieces = own.map((index, done) => piece(index, stage(progress, done / own.length, (done + 1) / own.length)));
    throw new Pause({ pieces: pieces.map((result) => pack(result, "result")) });
  };
  return parts > 1 ? { parts, divide } : undefined;
}

function findWork({ name, target }: Task): AnyFunction {
  if (target === undefined) return libraryFunction(name);
  const object = unpack(target);
  const method: unknown = isObject(object) && !(name in Object.prototype) && object[name];
  if (typeof method !== "function") throw invalidInput(`This object has no method ${show(name)}.`);
  return method.bind(object);
}

export async function runTask(task: Task, onProgress: (share: number) => void): Promise<Outcome> {
  try {
    const args = [...(unpack(task.args) as unknown[])];
    let reported = 0;
    const thinned = (share: number): void => {
      if (share < reported + 0.005) return;
      reported = share;
      onProgress(share);
    };
    if (task.reports) args.push({ ...(args.pop() as object), onProgress: thinned });
    const work = findWork(task);
    const result = await withDivider(replaying(task), () => work(...(args as never[])));
    return { result: pack(result, "result") };
  } catch (error) {
    return error instanceof Pause ? error.outcome : { error: packError(error) };
  }
}

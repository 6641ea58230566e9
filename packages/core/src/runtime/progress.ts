import { LeewayError } from "./errors.js";
import { type Check, check, isObject, optional } from "./options.js";

/** Options that all long work takes. */
export interface ProgressOptions {
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
  /** Stops the work with a `cancelled` error. On one thread, only `onProgress` gets a chance to abort it. */
  signal?: { readonly aborted: boolean; readonly reason?: unknown };
}

/** Spread these into the checks given to `readOptions`. */
/* @__NO_SIDE_EFFECTS__ */
export function progressChecks(): { [Name in keyof ProgressOptions & string]: Check<ProgressOptions[Name]> } {
  return {
    onProgress: optional(check("a function", (value) => typeof value === "function")),
    signal: optional(check("an AbortSignal", (value) => isObject(value) && typeof value.aborted === "boolean")),
  };
}

/** Reports progress, and throws if the work has been cancelled. */
export function report({ onProgress, signal }: ProgressOptions, share: number): void {
  if (!signal?.aborted) onProgress?.(share);
  if (signal?.aborted) throw new LeewayError("cancelled", "The work was cancelled.", { cause: signal.reason });
}

/** Progress options for a step that takes the work from share `from` to share `to`. */
export function stage({ onProgress, signal }: ProgressOptions, from: number, to: number): ProgressOptions {
  return { onProgress: onProgress && ((share) => onProgress(from + share * (to - from))), signal };
}

/** What passes between the tree learners and their module. */

import type { Schema } from "../../runtime/features.js";
import type { Kernel } from "../../runtime/kernel.js";
import type { treesKernel } from "../../wasm/trees.js";
import type { Training } from "../learner.js";

export type TreesExports = typeof treesKernel extends Kernel<infer Exports> ? Exports : never;

/** The state of every fitted tree model. */
export interface Stored {
  readonly bytes: Uint8Array;
  readonly schema: Schema;
}

/** A learner's settings, under the seed that `fit` was given if it was given one. */
export function kernelSettings(settings: object, { seed }: Training<unknown>): object {
  return seed === undefined ? settings : { ...settings, seed };
}

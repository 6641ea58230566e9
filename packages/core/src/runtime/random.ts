/** Seeded draws for TypeScript, from the same streams as Rust uses. */

import { conformalKernel } from "../wasm/conformal.js";
import type { Matrix } from "./arrays.js";
import { call } from "./kernel.js";

/** The numbers from 0 to `count - 1` in random order. */
export function permutation(count: number, seed: number, stream = 0): Uint32Array {
  return call(conformalKernel, (wasm) => wasm.permutation(count, seed, stream));
}

/** Draws from [0, 1). */
export function uniforms(count: number, seed: number, stream = 0): Float64Array {
  return call(conformalKernel, (wasm) => wasm.uniforms(count, seed, stream));
}

/** An independent seed for member, fold or chain `index`. */
export function deriveSeed(seed: number, index: number): number {
  // Counting down from the last stream keeps clear of those that callers use directly.
  return Math.floor(uniforms(1, seed, 2 ** 32 - 1 - index)[0] * 2 ** 32);
}

/** A hash of each row. As stream indices, these give a row the same draws alone as in any batch. */
export function rowKeys({ data, columns }: Matrix): Uint32Array {
  return call(conformalKernel, (wasm) => wasm.rowKeys(data, columns));
}

/** How far apart two samples of outcomes are, such as a model's draws and the truth's. */

import { checkNotEmpty, type Matrix, type MatrixLike, toMatrix } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { call } from "../runtime/kernel.js";
import { integer, readOptions, seed } from "../runtime/options.js";
import { transportKernel } from "../wasm/transport.js";

function readSamples(first: MatrixLike, second: MatrixLike): [Matrix, Matrix] {
  const a = toMatrix("first", first);
  checkNotEmpty("first", a.rows);
  const b = toMatrix("second", second, a.columns);
  checkNotEmpty("second", b.rows);
  if ([a, b].every(({ data }) => data.every((value) => Math.abs(value) < 1e150))) return [a, b];
  throw invalidInput("A value is beyond 1e150, too large to measure distances. Rescale the samples.");
}

/**
 * The 2-Wasserstein distance between two equally large samples, each with a row for every point: the root mean
 * squared distance under the best pairing. Exact, for up to 10,000 points.
 * @example
 * wassersteinDistance([[0, 0], [1, 0]], [[1, 2], [0, 2]]); // 2
 */
export function wassersteinDistance(first: MatrixLike, second: MatrixLike): number {
  const [a, b] = readSamples(first, second);
  if (a.rows !== b.rows) {
    throw invalidInput(`The samples have ${a.rows} and ${b.rows} points. Make them equal, or use the sliced distance.`);
  }
  return call(transportKernel, (wasm) => wasm.wasserstein(a.data, b.data, a.columns));
}

export interface SlicedWassersteinOptions {
  /** How many random lines the samples are projected on; 256 by default. */
  directions?: number;
  seed?: number;
}

/**
 * The root mean square of the 2-Wasserstein distances between the samples' projections on random lines (Rabin et al.,
 * "Wasserstein barycenter and its application to texture mixing"). The samples may differ in size.
 * @example
 * slicedWassersteinDistance([0, 1], [3, 4]); // 3
 */
export function slicedWassersteinDistance(
  first: MatrixLike,
  second: MatrixLike,
  options?: SlicedWassersteinOptions,
): number {
  const checks = { directions: integer({ min: 1, max: 100_000 }, 256), seed };
  const settings = readOptions("slicedWassersteinDistance", options, checks);
  const [a, b] = readSamples(first, second);
  return call(transportKernel, (wasm) =>
    wasm.slicedWasserstein(a.data, b.data, a.columns, settings.directions, settings.seed),
  );
}

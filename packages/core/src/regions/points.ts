/** Picking rows and outputs out of points. */

import type { Samples } from "../distributions/distribution.js";
import type { Matrix } from "../runtime/arrays.js";
import { takeColumns, takeRows } from "../runtime/rows.js";

/** The numbers from `start` up to `end`. */
export function rowsBetween(start: number, end: number): Uint32Array {
  return new Uint32Array(end - start).map((_, offset) => start + offset);
}

/** The `chosen` entries of each point, for points of `outputs` numbers laid end to end. */
export function pickOutputs(data: Float64Array, outputs: number, chosen: readonly number[]): Float64Array {
  return takeColumns({ data, rows: data.length / outputs, columns: outputs }, chosen).data;
}

/** The inverse of {@link pickOutputs}: writes `picked` into its places in `data`. */
export function placeOutputs(data: Float64Array, outputs: number, chosen: readonly number[], picked: Float64Array) {
  const width = chosen.length;
  for (let i = 0; i < picked.length; i++) data[Math.floor(i / width) * outputs + chosen[i % width]] = picked[i];
}

export function isEveryOutput(chosen: readonly number[], outputs: number): boolean {
  return chosen.length === outputs && chosen.every((output, k) => output === k);
}

export function pickSamples(samples: Samples, chosen: readonly number[]): Samples {
  if (isEveryOutput(chosen, samples.outputs)) return samples;
  return { ...samples, data: pickOutputs(samples.data, samples.outputs, chosen), outputs: chosen.length };
}

export function sliceSamples(samples: Samples, start: number, end: number): Samples {
  const size = samples.count * samples.outputs;
  return { ...samples, data: samples.data.subarray(start * size, end * size), rows: end - start };
}

export function takeSamples(samples: Samples, indices: Uint32Array): Samples {
  const { data, rows, count, outputs } = samples;
  const [first, last] = [indices[0], indices[indices.length - 1]];
  // Indices ascend, so these are a run, which can share memory.
  if (last - first + 1 === indices.length) return sliceSamples(samples, first, last + 1);
  return { ...samples, data: takeRows({ data, rows, columns: count * outputs }, indices).data, rows: indices.length };
}

/** A matrix as one point for each row. */
export function asSamples({ data, rows, columns }: Matrix): Samples {
  return { data, rows, count: 1, outputs: columns };
}

/** The same values for each of `rows` rows. */
export function repeat(values: Float64Array, rows: number): Float64Array {
  const repeated = new Float64Array(rows * values.length);
  for (let row = 0; row < rows; row++) repeated.set(values, row * values.length);
  return repeated;
}

/** A copy of one point, as a plain array. */
export function pointAt(data: Float64Array, columns: number, row: number): number[] {
  return Array.from(data.subarray(row * columns, (row + 1) * columns));
}

/** Some rows of a batch of distributions. */

import { toCheckedVector } from "../runtime/arrays.js";
import { takeRows } from "../runtime/rows.js";
import type { PackedWeights } from "./parameters.js";

/** Cuts a batch's parameters down to the selected rows. */
export interface Selection {
  /** For a parameter with equally many numbers in each row. */
  of(parameter: Float64Array): Float64Array;
  weights(weights: PackedWeights): PackedWeights;
}

export const EVERY_ROW: Selection = { of: (parameter) => parameter, weights: (weights) => weights };

export function toRowIndices(indices: unknown, rows: number): Uint32Array {
  const isRow = (index: number): boolean => index >>> 0 === index && index < rows;
  return new Uint32Array(toCheckedVector("indices", indices, undefined, `a row from 0 to ${rows - 1}`, isRow));
}

function takeWeights([starts, points, values]: PackedWeights, indices: Uint32Array): PackedWeights {
  const taken = new Uint32Array(indices.length + 1);
  for (const [i, row] of indices.entries()) taken[i + 1] = taken[i] + starts[row + 1] - starts[row];
  // An empty list stands for the default, and stays empty.
  const gather = <List extends Uint32Array | Float64Array>(all: List, Kind: new (length: number) => List): List => {
    if (all.length === 0) return all;
    const own = new Kind(taken[indices.length]);
    for (const [i, row] of indices.entries()) own.set(all.subarray(starts[row], starts[row + 1]), taken[i]);
    return own;
  };
  return [taken, gather(points, Uint32Array), gather(values, Float64Array)];
}

/** The rows at `indices`, out of `rows` rows that `earlier` has selected. */
export function select(rows: number, indices: Uint32Array, earlier = EVERY_ROW): Selection {
  return {
    of(parameter) {
      const data = earlier.of(parameter);
      return takeRows({ data, rows, columns: data.length / Math.max(1, rows) }, indices).data;
    },
    weights: (weights) => takeWeights(earlier.weights(weights), indices),
  };
}

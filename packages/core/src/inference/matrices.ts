/** Building and reading the matrices of parameters and data. */

import type { Matrix } from "../runtime/arrays.js";
import type { Features } from "../runtime/features.js";
import { takeColumn } from "../runtime/rows.js";

export function asFeatures(matrix: Matrix): Features {
  return { ...matrix, categories: new Uint32Array(matrix.columns) };
}

export function tabulate(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) data[i * columns + j] = entry(i, j);
  return { data, rows, columns };
}

export function takeColumns({ data, rows, columns }: Matrix, kept: readonly number[]): Matrix {
  return tabulate(rows, kept.length, (row, column) => data[row * columns + kept[column]]);
}

export function rowOf({ data, columns }: Matrix, row: number): Float64Array {
  return data.subarray(row * columns, (row + 1) * columns);
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** Each column's standard deviation, or 1 if it is constant. */
export function deviations(matrix: Matrix): number[] {
  return range(matrix.columns).map((column) => {
    const values = takeColumn(matrix, column);
    const offset = values.reduce((sum, value) => sum + (value - values[0]) / values.length, 0);
    return Math.sqrt(values.reduce((sum, value) => sum + (value - values[0] - offset) ** 2 / values.length, 0)) || 1;
  });
}

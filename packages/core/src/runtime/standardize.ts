/** Columns on a common scale, whatever their gaps and even if they are constant. */

import type { Matrix } from "./arrays.js";
import { takeColumn } from "./rows.js";

export interface ColumnScale {
  readonly mean: Float64Array;
  /** Never 0. */
  readonly deviation: Float64Array;
}

export function columnScale(matrix: Matrix): ColumnScale {
  const [mean, deviation] = [new Float64Array(matrix.columns), new Float64Array(matrix.columns)];
  for (let j = 0; j < matrix.columns; j++) {
    const values = takeColumn(matrix, j).filter(Number.isFinite);
    mean[j] = values.reduce((total, value) => total + value / values.length, 0);
    const spread = Math.sqrt(values.reduce((total, value) => total + (value - mean[j]) ** 2, 0) / values.length);
    deviation[j] = spread > 1e-12 * Math.abs(mean[j]) && spread < Infinity ? spread : Math.abs(mean[j]) || 1;
  }
  return { mean, deviation };
}

/** A gap becomes the mean. */
export function standardize({ data, rows, columns }: Matrix, { mean, deviation }: ColumnScale): Matrix {
  return { data: data.map((value, i) => (value - mean[i % columns]) / deviation[i % columns] || 0), rows, columns };
}

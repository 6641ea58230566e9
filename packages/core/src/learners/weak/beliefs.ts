/** Reads what is believed about labels. */

import { checkNotEmpty, type Matrix, toMatrix } from "../../runtime/arrays.js";
import { invalidInput } from "../../runtime/errors.js";
import { count } from "../../runtime/wording.js";

export interface Shape {
  readonly rows?: number;
  readonly columns?: number;
}

/** A matrix whose entries lie from 0 to `most`. */
export function toMasses(name: string, value: unknown, { rows, columns }: Shape = {}, most = 1e150): Matrix {
  const matrix = toMatrix(name, value, columns);
  checkNotEmpty(name, matrix.rows);
  if (rows !== undefined && matrix.rows !== rows) {
    throw invalidInput(`${name} has ${count(matrix.rows, "row")}, but must have ${rows}.`);
  }
  const bad = matrix.data.findIndex((mass) => mass < 0 || mass > most);
  if (bad < 0) return matrix;
  const place = `${name}[${Math.floor(bad / matrix.columns)}][${bad % matrix.columns}]`;
  throw invalidInput(`${place} must be from 0 to ${most}, but is ${matrix.data[bad]}.`);
}

/** A copy whose rows are scaled to sum to 1. */
export function toBeliefs(name: string, value: unknown, shape?: Shape): Matrix {
  const { data: masses, rows, columns } = toMasses(name, value, shape);
  if (columns < 2) throw invalidInput(`${name} needs a column for each of at least two classes.`);
  const data = new Float64Array(masses.length);
  for (let start = 0; start < data.length; start += columns) {
    let total = 0;
    for (let i = start; i < start + columns; i++) total += masses[i];
    if (total === 0) throw invalidInput(`${name}[${start / columns}] rules out every class. Allow at least one.`);
    for (let i = start; i < start + columns; i++) data[i] = masses[i] / total;
  }
  return { data, rows, columns };
}

/** Pairs of row numbers, end to end. */
export function toPairs(value: unknown, rows: number): Uint32Array {
  const { data } = toMatrix("pairs", value, 2);
  checkNotEmpty("pairs", data.length);
  const bad = data.findIndex((row) => !Number.isInteger(row) || row < 0 || row >= rows);
  if (bad < 0) return Uint32Array.from(data);
  throw invalidInput(`pairs[${bad >> 1}][${bad % 2}] must be a row from 0 to ${rows - 1}, but is ${data[bad]}.`);
}

export function checkImage(pixels: number, width: number): void {
  if (pixels % width !== 0) throw invalidInput(`An image of width ${width} cannot have ${count(pixels, "pixel")}.`);
}

/** Reads the parameters of distributions into arrays of their own. */

import {
  type Matrix,
  type MatrixLike,
  NO_CODES,
  toCheckedVector,
  toMatrix,
  type VectorLike,
} from "../runtime/arrays.js";
import { invalidInput, LeewayError } from "../runtime/errors.js";
import { call } from "../runtime/kernel.js";
import { isObject } from "../runtime/options.js";
import { count } from "../runtime/wording.js";
import { distributionsKernel } from "../wasm/distributions.js";

/** The most numbers that one parameter may hold (512 MiB). */
const MAX_NUMBERS = 2 ** 26;

/** Give exactly one. In a mixture, a row lists its components one after another. */
export interface Spread {
  /** The standard deviation of each output, laid out as the means are, or one number for all. */
  deviation?: number | MatrixLike;
  /** Lower triangular factors of the covariance: outputs × outputs numbers each, row-major. */
  cholesky?: MatrixLike;
  /** Covariance matrices, laid out as `cholesky` is. */
  covariance?: MatrixLike;
}

/** Row `i` weighs the points `indices[j]` by `values[j]`, for `j` from `starts[i]` up to `starts[i + 1]`. */
export interface SparseWeights {
  readonly starts: VectorLike;
  readonly indices: VectorLike;
  /** Equal if left out. */
  readonly values?: VectorLike;
}

/** The arguments that Rust takes for weights; see `Weights::new`. */
export type PackedWeights = readonly [starts: Uint32Array, indices: Uint32Array, values: Float64Array];

export function checkRoom(rows: number, numbersPerRow: number): void {
  if (rows * numbersPerRow <= MAX_NUMBERS) return;
  const size = `${count(rows, "row")} of ${numbersPerRow} numbers`;
  throw new LeewayError("too-large", `${size} are too many for one batch. Pass fewer rows at a time.`);
}

export function toCodes(name: string, values: unknown, length?: number): Uint32Array {
  if (values instanceof Uint32Array && values.length === (length ?? values.length)) return values.slice();
  return new Uint32Array(
    toCheckedVector(name, values, length, "a whole number from 0 to 2³² - 1", (v) => v >>> 0 === v),
  );
}

/** A copy of a matrix, whose entries are held to `sign` if that is given. */
export function toParameter(
  name: string,
  value: unknown,
  { rows, columns, sign }: { rows?: number; columns?: number; sign?: "positive" | "zero or more" } = {},
): Matrix {
  const matrix = toMatrix(name, value, columns);
  if (rows !== undefined && matrix.rows !== rows) {
    throw invalidInput(`${name} has ${count(matrix.rows, "row")}, but must have ${rows}.`);
  }
  checkRoom(matrix.rows, matrix.columns);
  const { data } = matrix;
  const least = sign === "positive" ? Number.MIN_VALUE : 0;
  for (let i = 0; sign && i < data.length; i++) {
    if (data[i] >= least) continue;
    const place = matrix.columns === 1 ? `[${i}]` : `[${Math.floor(i / matrix.columns)}][${i % matrix.columns}]`;
    throw invalidInput(`${name}${place} must be ${sign}, but is ${data[i]}.`);
  }
  return { ...matrix, data: data.slice() };
}

/** A positive number for each cell, from a matrix of them or from one number. */
export function toPositive(name: string, value: unknown, rows: number, columns = 1): Float64Array {
  if (typeof value !== "number") return toParameter(name, value, { rows, columns, sign: "positive" }).data;
  if (!(value > 0 && value < Infinity)) throw invalidInput(`${name} must be positive and finite, but is ${value}.`);
  return new Float64Array(rows * columns).fill(value);
}

/** The scales of Gaussians with the given means, of which each row holds `means.columns / outputs`. */
export function toScales(spread: Spread, means: Matrix, outputs: number): { scales: Float64Array; isFull: boolean } {
  const { deviation, cholesky, covariance } = spread;
  if ([deviation, cholesky, covariance].filter((given) => given !== undefined).length !== 1) {
    throw invalidInput("Give exactly one of deviation, cholesky and covariance.");
  }
  const { rows, columns } = means;
  if (deviation !== undefined) return { scales: toPositive("deviation", deviation, rows, columns), isFull: false };
  const shape = { rows, columns: columns * outputs };
  if (covariance !== undefined) {
    const { data } = toParameter("covariance", covariance, shape);
    return { scales: call(distributionsKernel, (wasm) => wasm.choleskyFactors(data, outputs)), isFull: true };
  }
  const { data } = toParameter("cholesky", cholesky, shape);
  for (let start = 0; start < data.length; start += outputs) {
    const diagonal = start + ((start / outputs) % outputs);
    let isValid = data[diagonal] > 0;
    for (let i = diagonal + 1; i < start + outputs; i++) isValid &&= data[i] === 0;
    if (isValid) continue;
    throw invalidInput(
      `cholesky[${Math.floor(start / shape.columns)}] must be lower triangular with a positive diagonal.`,
    );
  }
  return { scales: data, isFull: true };
}

/** Weights for rows that each have `each` points of their own. */
export function ownWeights(rows: number, each: number, values: Float64Array): PackedWeights {
  return [new Uint32Array(rows + 1).map((_, row) => row * each), NO_CODES, values];
}

/** Weights on `points` points that all rows share: a matrix with a column for each, or {@link SparseWeights}. */
export function sharedWeights(weights: unknown, points: number): PackedWeights {
  if (!isObject(weights) || !("starts" in weights)) {
    const { data, rows } = toParameter("weights", weights, { columns: points, sign: "zero or more" });
    return [ownWeights(rows, points, data)[0], new Uint32Array(data.length).map((_, i) => i % points), data];
  }
  const indices = toCodes("weights.indices", weights.indices);
  const starts = toCodes("weights.starts", weights.starts);
  if (starts.at(-1) !== indices.length) throw invalidInput("weights.starts must end with the number of indices.");
  const shape = { columns: 1, sign: "zero or more" } as const;
  return [starts, indices, toParameter("weights.values", weights.values ?? [], shape).data];
}

/** Reads rows of fuzzy numbers. */

import type { Samples } from "../../distributions/distribution.js";
import { isList, type Matrix, type MatrixLike, toMatrix, toVector, type VectorLike } from "../../runtime/arrays.js";
import { invalidInput } from "../../runtime/errors.js";
import type { Kernel } from "../../runtime/kernel.js";
import { checkFields, isObject } from "../../runtime/options.js";
import type { robustKernel } from "../../wasm/robust.js";

type Exports = typeof robustKernel extends Kernel<infer Found> ? Found : never;

/** Bell-shaped memberships. Give `deviation` or `covariance`; zeros mark exact values. */
export interface GaussianRows {
  readonly center: MatrixLike;
  /** One number for all cells, one row for all rows, or a matrix like `center`. */
  readonly deviation?: number | MatrixLike;
  /** One square matrix for all rows, or one for each: nested, or flattened into a row. */
  readonly covariance?: MatrixLike | ArrayLike<ArrayLike<VectorLike>>;
}

/** Each cell is possible from `lower` to `upper`, and fully so within its core. With no core it is an interval. */
export interface TrapezoidRows {
  readonly lower: MatrixLike;
  readonly coreLower?: MatrixLike;
  readonly coreUpper?: MatrixLike;
  readonly upper: MatrixLike;
}

/** Draws from each row's membership: an array of points for each row, or what a distribution's `sample` returns. */
export interface SampledRows {
  readonly samples: ArrayLike<MatrixLike> | Samples;
}

/** A plain matrix holds exact values. */
export type FuzzyRows = MatrixLike | GaussianRows | TrapezoidRows | SampledRows;

export interface Drawing {
  readonly method: "closed-form" | "monte-carlo" | undefined;
  readonly draws: number;
  readonly seed: number;
}

export interface ReadRows {
  readonly rows: number;
  readonly columns: number;
  readonly hasClosedForm: boolean;
  /** The number of draws for each row, if the user made them. */
  readonly draws?: number;
  open(wasm: Exports, drawing: Drawing): ReturnType<Exports["FuzzyRows"]["samples"]>;
}

/** Several matrices of one shape as one matrix, with a row for each. */
function flatten(name: string, matrices: ArrayLike<unknown>, columns?: number): Matrix & { inner: number } {
  const first = toMatrix(`${name}[0]`, matrices[0], columns);
  const data = new Float64Array(matrices.length * first.data.length);
  for (let i = 0; i < matrices.length; i++) {
    const matrix = toMatrix(`${name}[${i}]`, matrices[i], first.columns);
    if (matrix.rows !== first.rows) throw invalidInput(`${name}[${i}] has ${matrix.rows} rows, not ${first.rows}.`);
    data.set(matrix.data, i * first.data.length);
  }
  return { data, rows: matrices.length, columns: first.data.length, inner: first.columns };
}

function readCovariances(value: unknown, { rows, columns }: Matrix): Float64Array {
  const isNested = isList(value) && isList(value[0]) && isList(value[0][0]);
  const matrix = isNested ? flatten("covariance", value, columns) : toMatrix("covariance", value);
  const isShared = matrix.data.length === columns ** 2;
  if (isShared || (matrix.rows === rows && matrix.columns === columns ** 2)) return matrix.data;
  throw invalidInput(`covariance must hold one ${columns} by ${columns} matrix, or one for each of ${rows} rows.`);
}

function readDeviations(value: unknown, { rows, columns }: Matrix): Float64Array {
  const matrix = toMatrix("deviation", typeof value === "number" ? new Array(columns).fill(value) : value);
  const isShared = matrix.data.length === columns;
  if (!isShared && (matrix.rows !== rows || matrix.columns !== columns)) {
    throw invalidInput(`deviation must be a number, a row of ${columns}, or ${rows} such rows.`);
  }
  const at = matrix.data.findIndex((deviation) => deviation < 0);
  if (at >= 0) throw invalidInput(`deviation[${Math.floor(at / columns)}][${at % columns}] is negative.`);
  return matrix.data;
}

export function readGaussian(x: unknown, columns?: number): { center: Matrix; spreads: Float64Array; isFull: boolean } {
  checkFields("A set of Gaussian rows", x, ["center", "deviation", "covariance"]);
  const { center: given, deviation, covariance } = x as GaussianRows;
  const [center, isFull] = [toMatrix("center", given, columns), covariance !== undefined];
  if (isFull === (deviation !== undefined)) throw invalidInput("Give either deviation or covariance with center.");
  return { center, isFull, spreads: isFull ? readCovariances(covariance, center) : readDeviations(deviation, center) };
}

function gaussianRows({ center, spreads, isFull }: ReturnType<typeof readGaussian>): ReadRows {
  const { data, rows, columns } = center;
  const open: ReadRows["open"] = (wasm, { method, draws, seed }) =>
    wasm.FuzzyRows.gaussian(data, columns, spreads, isFull, method === "monte-carlo" ? draws : 0, seed);
  return { rows, columns, hasClosedForm: true, open };
}

function trapezoidRows(x: Record<string, unknown>, expected?: number): ReadRows {
  const names = ["lower", "coreLower", "coreUpper", "upper"];
  checkFields("A set of trapezoids", x, names);
  const { rows, columns } = toMatrix("lower", x.lower, expected);
  const corners = new Float64Array(4 * rows * columns);
  for (const [k, value] of [x.lower, x.coreLower ?? x.lower, x.coreUpper ?? x.upper, x.upper].entries()) {
    const matrix = toMatrix(k === 2 && !x.coreUpper ? "upper" : names[k], value, columns);
    if (matrix.rows !== rows) throw invalidInput(`${names[k]} has ${matrix.rows} rows, but lower has ${rows}.`);
    for (let cell = 0; cell < matrix.data.length; cell++) {
      corners[4 * cell + k] = matrix.data[cell];
      if (k === 0 || matrix.data[cell] >= corners[4 * cell + k - 1]) continue;
      const place = `Row ${Math.floor(cell / columns)}, column ${cell % columns}`;
      throw invalidInput(`${place} is out of order. It needs ${names.join(" <= ")}.`);
    }
  }
  const open: ReadRows["open"] = (wasm, { draws, seed }) => wasm.FuzzyRows.trapezoids(corners, columns, draws, seed);
  return { rows, columns, hasClosedForm: false, open };
}

function readSamples(samples: unknown, columns?: number): Samples {
  if (isList(samples)) {
    if (samples.length === 0) return { data: new Float64Array(0), rows: 0, count: 1, outputs: columns ?? 1 };
    const { data, rows, columns: length, inner } = flatten("samples", samples, columns);
    return { data, rows, count: length / inner, outputs: inner };
  }
  checkFields("samples", samples, ["data", "rows", "count", "outputs"]);
  const { data, rows, count, outputs } = samples as Samples;
  const values = toVector("samples.data", data);
  const isSize = (size: number): boolean => Number.isInteger(size) && size >= 0 && size < 2 ** 31;
  if (![rows, count, outputs].every(isSize) || values.length !== rows * count * outputs) {
    throw invalidInput("samples.data must hold rows × count × outputs numbers.");
  }
  return { data: values, rows, count, outputs };
}

function sampledRows(x: Record<string, unknown>, columns?: number): ReadRows {
  checkFields("A set of sampled rows", x, ["samples"]);
  const { data, rows, count, outputs } = readSamples(x.samples, columns);
  if (count === 0) throw invalidInput("samples needs at least one point for each row.");
  const open: ReadRows["open"] = (wasm) => wasm.FuzzyRows.samples(data, outputs, count);
  return { rows, columns: outputs, hasClosedForm: false, draws: count, open };
}

export function readFuzzyRows(x: unknown, columns?: number): ReadRows {
  if (!isObject(x) || "data" in x) {
    const center = toMatrix("x", x, columns);
    return gaussianRows({ center, spreads: new Float64Array(center.columns), isFull: false });
  }
  if ("samples" in x) return sampledRows(x, columns);
  return "lower" in x || "upper" in x ? trapezoidRows(x, columns) : gaussianRows(readGaussian(x, columns));
}

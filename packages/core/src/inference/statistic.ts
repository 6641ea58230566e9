/** Test statistics: how plausible parameters are, given data. Larger is always more plausible. */

import { checkRoom } from "../distributions/parameters.js";
import { type Matrix, tabulate, toMatrix, toVector, type VectorLike } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { Fitted } from "../runtime/fitted.js";
import { check, isObject } from "../runtime/options.js";
import { rowOf } from "../runtime/rows.js";

export interface BatchStatistic {
  /**
   * One value for each row of `parameters`. These may be a multiple of the rows of `data`: with `k` times as many,
   * the first `k` are candidates for the first row of data, and so on.
   */
  evaluate(data: Matrix, parameters: Matrix): VectorLike;
}

/** Larger values mean more plausible parameters. A function is given one row of each. */
export type Statistic = BatchStatistic | ((data: Float64Array, parameters: Float64Array) => number);

export function readStatistic(value: unknown, name: string): Statistic {
  const accepts = (given: unknown): boolean => typeof (isObject(given) ? given.evaluate : given) === "function";
  return check<Statistic>("a function, or an object with evaluate()", accepts)(value, name);
}

export function evaluateStatistic(statistic: Statistic, data: Matrix, parameters: Matrix): Float64Array {
  const candidates = parameters.rows / data.rows;
  const values =
    typeof statistic === "function"
      ? Array.from({ length: parameters.rows }, (_, row) =>
          statistic(rowOf(data, Math.floor(row / candidates)), rowOf(parameters, row)),
        )
      : statistic.evaluate(data, parameters);
  return toVector("statistic", values, parameters.rows, "infinite");
}

/** The rows of `matrix`, all of them again and again. */
export function tile({ data, rows, columns }: Matrix, times: number): Matrix {
  checkRoom(times * rows, columns);
  return tabulate(times * rows, columns, (row, column) => data[(row % rows) * columns + column]);
}

export interface Learned {
  /** The number of parameters that the statistic takes. */
  readonly dimension: number;
  /** That of the simulations it was learned from. */
  readonly fingerprint: string;
}

export abstract class LearnedStatistic<Extra> extends Fitted<Learned & Extra> {
  protected read(data: unknown, parameters: unknown, columns?: number): [Matrix, Matrix, candidates: number] {
    const [rows, points] = [toMatrix("data", data, columns), toMatrix("parameters", parameters, this.state.dimension)];
    const candidates = rows.rows + points.rows === 0 ? 1 : points.rows / rows.rows;
    if (Number.isInteger(candidates) && candidates > 0) return [rows, points, candidates];
    throw invalidInput(`parameters has ${points.rows} rows, which is not a multiple of the ${rows.rows} of data.`);
  }
}

/** ln(mean(exp(values))), without overflow. */
export function logMeanExp(values: Float64Array): number {
  const most = largest(values);
  if (!Number.isFinite(most)) return most;
  return most + Math.log(values.reduce((sum, value) => sum + Math.exp(value - most), 0) / values.length);
}

export function largest(values: Float64Array): number {
  return values.reduce((a, b) => Math.max(a, b));
}

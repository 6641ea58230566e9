/** Pairs of parameters and the data simulated from them. */

import { checkNotEmpty, type Matrix, type MatrixLike, toMatrix } from "../runtime/arrays.js";
import { invalidInput, invalidOption } from "../runtime/errors.js";
import { type Check, integer, isObject, listOf } from "../runtime/options.js";
import { rowKeys } from "../runtime/random.js";
import { range, sliceRows, takeRows } from "../runtime/rows.js";
import { count, show } from "../runtime/wording.js";

/** Row `i` of `data` was simulated from row `i` of `parameters`. */
export interface Simulations {
  readonly parameters: Matrix;
  readonly data: Matrix;
}

/** What `simulate` returns, or the same from anywhere else, such as a file. */
export interface SimulationsLike {
  readonly parameters: MatrixLike;
  readonly data: MatrixLike;
}

export function toSimulations(name: string, value: unknown): Simulations {
  if (!isObject(value) || "then" in value) {
    const found = isObject(value) ? "a promise. Await it first" : show(value);
    throw invalidInput(`${name} must be { parameters, data }, but is ${found}.`);
  }
  const [parameters, data] = [toMatrix("parameters", value.parameters), toMatrix("data", value.data)];
  checkNotEmpty("parameters", parameters.rows);
  if (data.rows === parameters.rows) return { parameters, data };
  throw invalidInput(`data has ${count(data.rows, "row")}, but parameters has ${parameters.rows}.`);
}

export function takeSimulations({ parameters, data }: Simulations, rows: ArrayLike<number>): Simulations {
  return { parameters: takeRows(parameters, rows), data: takeRows(data, rows) };
}

/** Hashes of the first rows, by which simulations are recognized if they come again. */
export function fingerprint({ parameters, data }: Simulations): string {
  return [parameters, data].map((matrix) => rowKeys(sliceRows(matrix, 0, Math.min(16, matrix.rows))).join()).join();
}

/** A check for a list of nuisance columns, which gives the other columns: those of interest. */
export function columnsOfInterest(columns: number): Check<number[]> {
  return (value, name) => {
    const nuisance = listOf(integer({ min: 0, max: columns - 1 }), [])(value, name);
    if (new Set(nuisance).size < nuisance.length) throw invalidOption(`${name} lists a column twice.`);
    if (nuisance.length === columns) throw invalidOption(`${name} leaves no parameter of interest.`);
    return range(columns).filter((column) => !nuisance.includes(column));
  };
}

/** Parameters that the simulator needs, but that a confidence set is not about. */

import { checkRoom } from "../distributions/parameters.js";
import { checkNotEmpty, type Matrix, type MatrixLike, tabulate, toMatrix } from "../runtime/arrays.js";
import { invalidOption } from "../runtime/errors.js";
import { oneOf, optional, readOptions } from "../runtime/options.js";
import { permutation } from "../runtime/random.js";
import { blocks, range, rowOf, sliceRows, takeColumns, takeRows } from "../runtime/rows.js";
import { columnsOfInterest } from "./simulations.js";
import { evaluateStatistic, largest, logMeanExp, type Statistic, tile } from "./statistic.js";

export interface NuisanceOptions {
  /** The columns of the parameters that are of no interest. Grids and sets have only the others. */
  columns: readonly number[];
  /** Values of those columns to range over, in the parameters' own order; by default 50 of the simulated ones. */
  values?: MatrixLike;
  /**
   * How the statistic is rid of them: `"maximize"` it over `values`, `"integrate"` its exponential over them, or
   * `"omit"` them from its arguments. By default omitted if the statistic was learned without them, else maximized.
   */
  statistic?: "maximize" | "integrate" | "omit";
  /** The `"minimum"` of the cutoffs over the nuisance (the default), or their `"mean"`, which has no guarantee. */
  cutoff?: "minimum" | "mean";
}

export interface Nuisance {
  readonly interest: readonly number[];
  readonly columns: readonly number[];
  readonly values: Matrix;
  readonly statistic: Required<NuisanceOptions>["statistic"];
  readonly cutoff: Required<NuisanceOptions>["cutoff"];
}

/** `dimension` is the number of parameters that the statistic takes, if that is known. */
export function readNuisance(
  options: unknown,
  parameters: Matrix,
  dimension: number | undefined,
  seed: number,
): Nuisance {
  const { columns: interest, ...settings } = readOptions("nuisance", options, {
    columns: columnsOfInterest(parameters.columns),
    values: (value) => value,
    statistic: optional(oneOf(["maximize", "integrate", "omit"])),
    cutoff: oneOf(["minimum", "mean"], "minimum"),
  });
  const columns = range(parameters.columns).filter((column) => !interest.includes(column));
  if (columns.length === 0) throw invalidOption("nuisance.columns must list at least one column.");
  const values =
    settings.values === undefined
      ? takeColumns(takeRows(parameters, permutation(parameters.rows, seed, 1).subarray(0, 50)), columns)
      : tile(toMatrix("nuisance.values", settings.values, columns.length), 1);
  checkNotEmpty("nuisance.values", values.rows);
  const statistic = settings.statistic ?? (dimension === interest.length ? "omit" : "maximize");
  return { interest, columns, values, statistic, cutoff: settings.cutoff };
}

/** Whole parameters: each of the `points` of interest with each of the nuisance `values` in turn. */
export function withNuisance({ interest, columns }: Nuisance, points: Matrix, values: Matrix): Matrix {
  const dimension = interest.length + columns.length;
  checkRoom(points.rows * values.rows, dimension);
  const places = range(dimension).map((column) => [interest.indexOf(column), columns.indexOf(column)]);
  return tabulate(points.rows * values.rows, dimension, (row, column) => {
    const [own, other] = places[column];
    if (own >= 0) return points.data[Math.floor(row / values.rows) * points.columns + own];
    return values.data[(row % values.rows) * values.columns + other];
  });
}

/** The statistic at `points` of interest, of which each row of `data` has equally many. */
export function plausibility(
  statistic: Statistic,
  nuisance: Nuisance | undefined,
  data: Matrix,
  points: Matrix,
): Float64Array {
  if (!nuisance || nuisance.statistic === "omit") return evaluateStatistic(statistic, data, points);
  const [candidates, columns] = [points.rows / data.rows, nuisance.values.rows];
  const reduce = nuisance.statistic === "maximize" ? largest : logMeanExp;
  const result = new Float64Array(points.rows);
  for (const [start, end] of blocks(data.rows, candidates * columns)) {
    const some = sliceRows(points, start * candidates, end * candidates);
    const all = evaluateStatistic(
      statistic,
      sliceRows(data, start, end),
      withNuisance(nuisance, some, nuisance.values),
    );
    const table = { data: all, rows: some.rows, columns };
    for (let row = 0; row < some.rows; row++) result[start * candidates + row] = reduce(rowOf(table, row));
  }
  return result;
}

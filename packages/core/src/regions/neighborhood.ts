/** The tuning rows whose inputs are nearest those of a new row. */

import { searchPoints } from "../learners/neighbors/search.js";
import { type Matrix, toMatrix } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { type ColumnScale, columnScale, standardize } from "../runtime/standardize.js";
import type { Forecast } from "./forecast.js";

export interface Neighborhood {
  readonly neighbors: number;
  readonly scale: ColumnScale;
  /** Their inputs, standardized. */
  readonly points: Matrix;
}

function inputsOf({ given: { x } }: Forecast, columns?: number): Matrix {
  if (x) return toMatrix("x", x, columns, "gaps");
  throw invalidInput("This method needs each row's inputs. Give them as x.");
}

export function fitNeighborhood(tuning: Forecast, neighbors: number): Neighborhood {
  const x = inputsOf(tuning);
  const scale = columnScale(x);
  return { neighbors: Math.min(neighbors, x.rows), scale, points: standardize(x, scale) };
}

export function neighborsOf(
  forecast: Forecast,
  { neighbors, scale, points }: Neighborhood,
): ReturnType<typeof searchPoints> {
  return searchPoints(points, standardize(inputsOf(forecast, points.columns), scale), neighbors);
}

/** Scores from ranking other rows' points by optimal assignment to the unit ball. */

import { shifted } from "../../distributions/shift.js";
import { searchPoints } from "../../learners/neighbors/search.js";
import { type Matrix, toMatrix } from "../../runtime/arrays.js";
import { invalidInput } from "../../runtime/errors.js";
import { takeRows } from "../../runtime/rows.js";
import { type ColumnScale, columnScale, standardize } from "../../runtime/standardize.js";
import type { Forecast } from "../forecast.js";
import { latentNorms } from "../gaussians.js";
import type { Part } from "../recipe.js";
import { RegionScore, type Scorer } from "../scores/score.js";
import type { Draws } from "../shapes/shapes.js";
import { Cells, cellScores, type Ranked, rank, type Space } from "./cells.js";

/** What residuals are measured from, and in. */
interface Residuals {
  readonly draws: Draws;
  readonly unit: Float64Array;
}

interface Local {
  readonly neighbors: number;
  readonly scale: ColumnScale;
  readonly inputs: Matrix;
  readonly points: Matrix;
}

function latentSpace(forecast: Forecast): Space {
  const logPeak = (-forecast.outputs * Math.log(2 * Math.PI)) / 2;
  return {
    toPoints: (y) => forecast.toLatent(y),
    toOutcomes: (points) => forecast.fromLatent(points),
    logStretch(points) {
      const heights = forecast.logDensity(forecast.fromLatent(points));
      return latentNorms(points).map((norm, i) => logPeak - norm ** 2 / 2 - heights[i]);
    },
  };
}

function residualSpace(forecast: Forecast, { draws, unit }: Residuals): Space {
  const [centers, logUnit] = [forecast.center(draws), unit.reduce((total, size) => total + Math.log(size), 0)];
  return {
    toPoints: (y) => ({ ...y, data: shifted(y, centers, -1).data.map((value, i) => value / unit[i % unit.length]) }),
    toOutcomes: (points) =>
      shifted({ ...points, data: points.data.map((value, i) => value * unit[i % unit.length]) }, centers, 1),
    logStretch: ({ rows, count }) => new Float64Array(rows * count).fill(logUnit),
  };
}

function spaceOf(forecast: Forecast, residuals?: Residuals): Space {
  return residuals ? residualSpace(forecast, residuals) : latentSpace(forecast);
}

function inputsOf({ given: { x } }: Forecast, columns?: number): Matrix {
  if (!x) throw invalidInput('"ot-cp-plus" needs each row\'s inputs. Give them as x.');
  return toMatrix("x", x, columns, "gaps");
}

/** One assignment for each row, among the points of its nearest inputs. */
function rankAround(forecast: Forecast, { neighbors, scale, inputs, points }: Local): Ranked {
  const queries = standardize(inputsOf(forecast, inputs.columns), scale);
  const { indices, rows, count } = searchPoints(inputs, queries, neighbors);
  return rank({ data: takeRows(points, indices).data, rows, count, outputs: points.columns });
}

/** The radius given to the stored point nearest an outcome's residual or, without `residuals`, its latent point. */
export class AssignmentScore extends RegionScore<{ residuals?: Residuals; stored: Ranked | Local }> {
  static readonly kind = "assignment-score";

  override get isDistance(): boolean {
    return true;
  }

  on(forecast: Forecast): Scorer {
    const { residuals, stored } = this.state;
    const [space, ranked] = [spaceOf(forecast, residuals), "radii" in stored ? stored : rankAround(forecast, stored)];
    return {
      scores: (y) => cellScores(ranked, space.toPoints(y)),
      shapes: (thresholds) => new Cells(ranked, space, thresholds),
    };
  }
}

export function fitAssignment({ tuning, draws, unit }: Part, of: "residuals" | "latent"): AssignmentScore {
  const [{ forecast, actual }, residuals] = [tuning(), of === "residuals" ? { draws, unit } : undefined];
  const points = spaceOf(forecast, residuals).toPoints(actual);
  return new AssignmentScore({ residuals, stored: rank({ ...points, rows: 1, count: points.rows }) });
}

export function fitLocalAssignment({ tuning, draws, unit }: Part, wanted?: number): AssignmentScore {
  const [{ forecast, actual }, residuals] = [tuning(), { draws, unit }];
  const { data, rows, outputs } = residualSpace(forecast, residuals).toPoints(actual);
  const x = inputsOf(forecast);
  const [scale, neighbors] = [
    columnScale(x),
    Math.min(rows, wanted ?? Math.min(200, Math.max(50, Math.ceil(rows / 10)))),
  ];
  const stored = { neighbors, scale, inputs: standardize(x, scale), points: { data, rows, columns: outputs } };
  return new AssignmentScore({ residuals, stored });
}

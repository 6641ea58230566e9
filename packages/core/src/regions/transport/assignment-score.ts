/** Scores from ranking other rows' points by optimal assignment to the unit ball. */

import { shifted } from "../../distributions/shift.js";
import type { Matrix } from "../../runtime/arrays.js";
import { takeRows } from "../../runtime/rows.js";
import type { Forecast } from "../forecast.js";
import { fitNeighborhood, type Neighborhood, neighborsOf } from "../neighborhood.js";
import type { Part } from "../recipe.js";
import { RegionScore, type Scorer } from "../scores/score.js";
import type { Draws } from "../shapes/shapes.js";
import { Cells, cellScores, type Ranked, rank, type Space } from "./cells.js";

/** What residuals are measured from, and in. */
interface Residuals {
  readonly draws: Draws;
  readonly unit: Float64Array;
}

interface Local extends Neighborhood {
  readonly residuals: Matrix;
}

function latentSpace(forecast: Forecast): Space {
  return {
    toPoints: (y) => forecast.toLatent(y),
    toOutcomes: (points) => forecast.fromLatent(points),
    logStretch: (points) => forecast.logStretch(points),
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

/** One assignment for each row, among the points of its nearest inputs. */
function rankAround(forecast: Forecast, { residuals, ...neighborhood }: Local): Ranked {
  const { indices, rows, count } = neighborsOf(forecast, neighborhood);
  return rank({ data: takeRows(residuals, indices).data, rows, count, outputs: residuals.columns });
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
  const neighbors = wanted ?? Math.min(200, Math.max(50, Math.ceil(rows / 10)));
  const stored = { ...fitNeighborhood(forecast, neighbors), residuals: { data, rows, columns: outputs } };
  return new AssignmentScore({ residuals, stored });
}

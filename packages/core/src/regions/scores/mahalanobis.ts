import { searchPoints } from "../../learners/neighbors/search.js";
import { type Matrix, toMatrix } from "../../runtime/arrays.js";
import { invalidInput } from "../../runtime/errors.js";
import { call } from "../../runtime/kernel.js";
import { type ColumnScale, columnScale, standardize } from "../../runtime/standardize.js";
import { regionsKernel } from "../../wasm/regions.js";
import type { Forecast } from "../forecast.js";
import { latentNorms, withCovariances } from "../gaussians.js";
import { repeat } from "../points.js";
import { Ellipsoids } from "../shapes/ellipsoids.js";
import type { Draws } from "../shapes/shapes.js";
import { RegionScore, type Scorer, type Tuning } from "./score.js";

export interface Locality {
  readonly neighbors: number;
  /** The weight of the neighbors' covariance beside the global one. */
  readonly localShare: number;
}

interface State {
  readonly draws: Draws;
  readonly covariance: Float64Array;
  readonly local?: Locality & {
    readonly scale: ColumnScale;
    readonly points: Matrix;
    readonly residuals: Float64Array;
  };
}

function inputsOf({ given }: Forecast, columns?: number): Matrix {
  if (given.x) return toMatrix("x", given.x, columns, "gaps");
  throw invalidInput("Local ellipsoids need each row's inputs. Give them as x.");
}

/** The Mahalanobis distance from the prediction, under the covariance of other rows' residuals. */
export class MahalanobisScore extends RegionScore<State> {
  static readonly kind = "mahalanobis-score";

  override get isDistance(): boolean {
    return true;
  }

  #covariances(forecast: Forecast): Float64Array {
    const { covariance, local } = this.state;
    if (!local) return repeat(covariance, forecast.rows);
    const queries = standardize(inputsOf(forecast, local.points.columns), local.scale);
    const { indices, count } = searchPoints(local.points, queries, local.neighbors);
    return call(regionsKernel, (wasm) =>
      wasm.localCovariances(local.residuals, covariance, indices, count, local.localShare),
    );
  }

  on(forecast: Forecast): Scorer {
    const gaussians = withCovariances(forecast.center(this.state.draws), this.#covariances(forecast), forecast.outputs);
    return { scores: (y) => latentNorms(gaussians.toLatent(y)), shapes: (radii) => new Ellipsoids(gaussians, radii) };
  }
}

export function fitMahalanobis({ forecast, actual }: Tuning, draws: Draws, unit: Float64Array, locality?: Locality) {
  const residuals = forecast.center(draws).map((center, i) => actual.data[i] - center);
  const covariance = call(regionsKernel, (wasm) => wasm.globalCovariance(residuals, unit));
  if (!locality) return new MahalanobisScore({ draws, covariance });
  const x = inputsOf(forecast);
  const [scale, neighbors] = [columnScale(x), Math.min(locality.neighbors, x.rows)];
  const local = { localShare: locality.localShare, neighbors, scale, points: standardize(x, scale), residuals };
  return new MahalanobisScore({ draws, covariance, local });
}

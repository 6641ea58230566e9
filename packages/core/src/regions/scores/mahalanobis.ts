import { call } from "../../runtime/kernel.js";
import { regionsKernel } from "../../wasm/regions.js";
import type { Forecast } from "../forecast.js";
import { latentNorms, withCovariances } from "../gaussians.js";
import { fitNeighborhood, type Neighborhood, neighborsOf } from "../neighborhood.js";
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
  readonly local?: Locality & Neighborhood & { readonly residuals: Float64Array };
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
    const { indices, count } = neighborsOf(forecast, local);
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
  const local = { ...fitNeighborhood(forecast, locality.neighbors), localShare: locality.localShare, residuals };
  return new MahalanobisScore({ draws, covariance, local });
}

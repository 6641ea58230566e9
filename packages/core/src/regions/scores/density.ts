import type { Samples } from "../../distributions/distribution.js";
import type { Forecast } from "../forecast.js";
import { latentNorms } from "../gaussians.js";
import { Ellipsoids, radiiAtDepth } from "../shapes/ellipsoids.js";
import { LatentBalls } from "../shapes/latent-balls.js";
import { LevelSets } from "../shapes/level-sets.js";
import { RegionScore, type Scorer } from "./score.js";

/** The negative log density. Its regions are level sets, which for a Gaussian are ellipsoids. */
export class DensityScore extends RegionScore<null> {
  static readonly kind = "density-score";

  on(forecast: Forecast): Scorer {
    const { gaussians } = forecast;
    const scores = (y: Samples): Float64Array => forecast.logDensity(y).map((height) => -height);
    return {
      scores,
      shapes: (thresholds) =>
        gaussians
          ? new Ellipsoids(gaussians, radiiAtDepth(gaussians, thresholds))
          : new LevelSets(forecast, scores, thresholds),
    };
  }
}

/** The norm of an outcome's latent point or, in blocks of `block` outputs, the largest of their norms. */
export class LatentScore extends RegionScore<{ block?: number }> {
  static readonly kind = "latent-score";

  override get isDistance(): boolean {
    return true;
  }

  on(forecast: Forecast): Scorer {
    const { gaussians, outputs } = forecast;
    const { block = outputs } = this.state;
    return {
      scores: (y) => latentNorms(forecast.toLatent(y), block),
      shapes: (radii) =>
        gaussians && block >= outputs ? new Ellipsoids(gaussians, radii) : new LatentBalls(forecast, radii, block),
    };
  }
}

import type { Forecast } from "../forecast.js";
import { latentNorms } from "../gaussians.js";
import { repeat } from "../points.js";
import { Balls, type Centers, type Metric, nearest, withCenters } from "../shapes/balls.js";
import type { Draws } from "../shapes/shapes.js";
import { RegionScore, type Scorer } from "./score.js";

export interface BallSettings extends Metric {
  readonly draws: Draws;
  /** Orders the draws: densest first, nearest the latent origin first, or most crowded first. */
  readonly order?: "density" | "latent" | "crowding";
  /** How many of the ordered draws become centers; all by default. */
  readonly keep?: number;
  /** The draws among which crowding is measured; by default the centers themselves. */
  readonly reference?: Draws;
  /** Each center's radius as a multiple of the threshold. */
  readonly sizes?: Float64Array;
}

export function centersOf(forecast: Forecast, settings: BallSettings): Centers {
  const { unit, norm, draws, order, keep = draws.count, reference = draws, sizes } = settings;
  const all = { unit, norm, points: forecast.draw(draws) };
  if (!order) return all;
  const keys = {
    density: () => forecast.logDensityOfDraws(draws).map((height) => -height),
    latent: () => latentNorms(forecast.toLatent(all.points)),
    crowding() {
      const { data, count } = forecast.draw(reference);
      return withCenters(all, (centers) => centers.isolation(data, count));
    },
  }[order]();
  const data = withCenters(all, (centers) => centers.keepLowest(keys, keep));
  return { ...all, points: { ...all.points, data, count: keep }, sizes: sizes && repeat(sizes, forecast.rows) };
}

/** The distance to the nearest of a row's draws (Wang et al., "Probabilistic Conformal Prediction"). */
export class BallScore extends RegionScore<BallSettings> {
  static readonly kind = "ball-score";

  override get isDistance(): boolean {
    return true;
  }

  on(forecast: Forecast): Scorer {
    const centers = centersOf(forecast, this.state);
    return { scores: (y) => nearest(centers, y), shapes: (radii) => new Balls(centers, radii) };
  }
}

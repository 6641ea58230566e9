import type { Samples } from "../../distributions/distribution.js";
import { call } from "../../runtime/kernel.js";
import { regionsKernel } from "../../wasm/regions.js";
import type { Forecast } from "../forecast.js";
import { STARTING_POINTS, searchBounds } from "./search-bounds.js";
import { type Bounds, type Draws, type LogVolumes, type Region, type Shapes, within } from "./shapes.js";

/** The mean of each row's importance weights, except that an infinite threshold has an infinite volume. */
export function averageWeights(logWeights: Float64Array, thresholds: Float64Array): LogVolumes {
  const volumes = call(regionsKernel, (wasm) =>
    wasm.volumesFromWeights(logWeights, logWeights.length / thresholds.length),
  );
  thresholds.forEach((threshold, row) => {
    if (threshold === Infinity) [volumes.logVolume[row], volumes.relativeError[row]] = [Infinity, 0];
  });
  return volumes;
}

/** The outcomes at which any score is at most a threshold. The forecast's draws find their volume and bounds. */
export class LevelSets implements Shapes {
  readonly rows: number;
  readonly outputs: number;
  readonly #forecast: Forecast;
  readonly #scores: (y: Samples) => Float64Array;
  readonly #thresholds: Float64Array;

  constructor(forecast: Forecast, scores: (y: Samples) => Float64Array, thresholds: Float64Array) {
    this.rows = forecast.rows;
    this.outputs = forecast.outputs;
    this.#forecast = forecast;
    this.#scores = scores;
    this.#thresholds = thresholds;
  }

  contains(y: Samples): Uint8Array {
    return within(this.#scores(y), this.#thresholds);
  }

  volumes(draws: Draws): LogVolumes {
    const points = this.#forecast.draw(draws);
    const inside = this.contains(points);
    const logWeights = this.#forecast.logDensity(points).map((height, i) => (inside[i] ? -height : -Infinity));
    return averageWeights(logWeights, this.#thresholds);
  }

  bounds(): Bounds {
    const start = this.#forecast.draw({ count: STARTING_POINTS, seed: 0 });
    return searchBounds(start, (points) => ({ outcomes: points.data, scores: this.#scores(points) }), this.#thresholds);
  }

  describe(row: number): Region {
    const threshold = this.#thresholds[row];
    if (Number.isFinite(threshold)) return { shape: "level-set", threshold };
    return { shape: threshold > 0 ? "everything" : "empty" };
  }
}

/** Any score, measured against the scores of a row's own draws. If the model is right, coverage then holds row by row. */

import { call } from "../../runtime/kernel.js";
import { regionsKernel } from "../../wasm/regions.js";
import type { Forecast } from "../forecast.js";
import { type Draws, padded } from "../shapes/shapes.js";
import { RegionScore, type Scorer } from "./score.js";

interface Wrapped {
  readonly base: RegionScore;
  readonly reference: Draws;
}

/** The number of draws that score lower (Dheur et al.). With a `tieSeed`, a uniform draw is added to break ties. */
export class CdfScore extends RegionScore<Wrapped & { tieSeed?: number }> {
  static readonly kind = "cdf-score";

  override get ceiling(): number {
    return this.state.reference.count;
  }

  on(forecast: Forecast): Scorer {
    const { base, reference, tieSeed } = this.state;
    const scorer = base.on(forecast);
    const own = scorer.scores(forecast.draw(reference));
    return {
      scores(y) {
        const scores = scorer.scores(y);
        return call(regionsKernel, (wasm) => wasm.rankAmong(own, reference.count, scores, y.count, tieSeed));
      },
      shapes: (ranks) =>
        scorer.shapes(call(regionsKernel, (wasm) => wasm.invertRanks(own, reference.count, ranks, tieSeed))),
    };
  }
}

/** Draws that tie with their centers would leave nothing to divide by. */
const LEAST_DIVISOR = 1e-100;

/**
 * The score over, or less, the `level`-quantile of its row's draws (Plassier et al., "Conditionally valid
 * Probabilistic Conformal Prediction").
 */
export class RescaledScore extends RegionScore<Wrapped & { level: number; isRatio: boolean }> {
  static readonly kind = "rescaled-score";

  on(forecast: Forecast): Scorer {
    const { base, reference, level, isRatio } = this.state;
    const scorer = base.on(forecast);
    const own = scorer.scores(forecast.draw(reference));
    const typical = call(regionsKernel, (wasm) => wasm.rowQuantiles(own, reference.count, level)).map((size) =>
      Math.min(Number.MAX_VALUE, Math.max(isRatio ? LEAST_DIVISOR : -Number.MAX_VALUE, size)),
    );
    const rescale = (score: number, size: number): number => (isRatio ? score / size : score - size);
    const restore = (threshold: number, size: number): number =>
      isRatio ? padded(threshold * size) : padded(threshold + size, Math.abs(threshold) + Math.abs(size));
    return {
      scores: (y) => scorer.scores(y).map((score, i) => rescale(score, typical[Math.floor(i / y.count)])),
      shapes: (thresholds) => scorer.shapes(thresholds.map((threshold, row) => restore(threshold, typical[row]))),
    };
  }
}

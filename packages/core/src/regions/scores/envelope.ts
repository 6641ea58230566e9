import type { GaussianDistribution } from "../../distributions/gaussian.js";
import { call } from "../../runtime/kernel.js";
import { regionsKernel } from "../../wasm/regions.js";
import { Forecast } from "../forecast.js";
import { peakDepths } from "../gaussians.js";
import { pickSamples } from "../points.js";
import { Balls } from "../shapes/balls.js";
import { Boxes } from "../shapes/boxes.js";
import { boundsAround, radiiAtDepth } from "../shapes/ellipsoids.js";
import { productOf } from "../shapes/product.js";
import { checkPairable, type Draws, padded } from "../shapes/shapes.js";
import { BandScore } from "./band.js";
import { RegionScore, type Scorer } from "./score.js";

/**
 * The negative log of the lowest of the density's profiles, each its supremum over the other outputs. Its regions are
 * the smallest products that hold the density's level sets (Alami, Izbicki and Ben Taieb).
 */
export class EnvelopeScore extends RegionScore<{ draws: Draws }> {
  static readonly kind = "envelope-score";

  on(forecast: Forecast): Scorer {
    const { gaussians } = forecast;
    return gaussians ? inClosedForm(gaussians, this.state.draws) : fromDraws(forecast, this.state.draws);
  }
}

function inClosedForm(gaussians: GaussianDistribution, draws: Draws): Scorer {
  const { rows, outputs } = gaussians;
  const [prediction, scale] = [gaussians.mean(), gaussians.variance().map(Math.sqrt)].map((data) => ({
    data,
    rows,
    columns: outputs,
  }));
  const band = new BandScore({ tail: 0, draws, lengths: new Float64Array(outputs), byWidth: false });
  const [deviations, depths] = [band.on(new Forecast(rows, outputs, { prediction, scale })), peakDepths(gaussians)];
  return {
    scores: (y) => deviations.scores(y).map((worst, i) => depths[Math.floor(i / y.count)] + worst ** 2 / 2),
    shapes: (thresholds) => new Boxes(boundsAround(gaussians, radiiAtDepth(gaussians, thresholds)), outputs),
  };
}

/** Profiles of a bump at each draw, so that each side is a union of intervals. */
function fromDraws(forecast: Forecast, draws: Draws): Scorer {
  checkPairable(draws);
  const points = forecast.draw(draws);
  const { data, count, outputs } = points;
  const { depths, widths } = call(regionsKernel, (wasm) => wasm.envelopeBumps(data, count, outputs));
  return {
    scores: (y) =>
      call(regionsKernel, (wasm) => wasm.envelopeScores(data, count, outputs, depths, widths, y.data, y.count)),
    shapes(thresholds) {
      const side = (output: number) => {
        const sizes = depths.map((depth, i) => {
          const row = Math.floor(i / count);
          const room = padded(thresholds[row] - depth, Math.abs(thresholds[row]) + Math.abs(depth));
          return widths[row * outputs + output] * Math.sqrt(2 * Math.max(0, room));
        });
        const centers = { points: pickSamples(points, [output]), sizes, unit: Float64Array.of(1), norm: 2 };
        return { outputs: [output], shapes: new Balls(centers, new Float64Array(forecast.rows).fill(padded(1))) };
      };
      return productOf(Array.from({ length: outputs }, (_, output) => side(output)));
    },
  };
}

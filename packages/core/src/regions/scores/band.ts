import type { Forecast } from "../forecast.js";
import { repeat } from "../points.js";
import { Boxes } from "../shapes/boxes.js";
import { type Draws, padded } from "../shapes/shapes.js";
import { RegionScore, type Scorer } from "./score.js";

interface State {
  /** The share that a band from a distribution leaves out at each end. */
  readonly tail: number;
  readonly draws: Draws;
  /** What each output's excess is divided by, unless a scale is given. With `byWidth`, the least it is divided by. */
  readonly lengths: Float64Array;
  /** Whether to divide by the band's own width. */
  readonly byWidth: boolean;
}

/** How far an outcome is beyond a band or a prediction in its worst output. Its regions are boxes. */
export class BandScore extends RegionScore<State> {
  static readonly kind = "band-score";

  on(forecast: Forecast): Scorer {
    const [{ tail, draws, lengths, byWidth }, { rows, outputs }] = [this.state, forecast];
    const { lower, upper } = forecast.band(tail, draws);
    const scale =
      forecast.given.scale?.data ??
      repeat(lengths, rows).map((length, i) => (byWidth ? Math.max(length, upper[i] - lower[i]) : length));
    return {
      scores: ({ data, count }) =>
        new Float64Array(rows * count).map((_, point) => {
          let worst = -Infinity;
          for (let k = 0, at = Math.floor(point / count) * outputs; k < outputs; k++, at++) {
            const value = data[point * outputs + k];
            worst = Math.max(worst, Math.max(lower[at] - value, value - upper[at]) / scale[at]);
          }
          return worst;
        }),
      shapes(thresholds) {
        const beyond = (end: number, i: number): number => {
          const margin = thresholds[Math.floor(i / outputs)] * scale[i];
          return margin === 0 ? end : padded(end + margin, Math.abs(end) + Math.abs(margin));
        };
        return new Boxes({ lower: lower.map((end, i) => 0 - beyond(-end, i)), upper: upper.map(beyond) }, outputs);
      },
    };
  }
}

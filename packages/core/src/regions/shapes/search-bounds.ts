/** Bounding boxes of regions that can only be probed. */

import type { Samples } from "../../distributions/distribution.js";
import { uniforms } from "../../runtime/random.js";
import { type Bounds, emptyBounds } from "./shapes.js";

/** The outcomes that points stand for, and their scores. It may move the points. */
export type Probe = (points: Samples) => { outcomes: Float64Array; scores: Float64Array };

/** How many points of each row to start from. */
export const STARTING_POINTS = 256;
const ROUNDS = 32;
const TRIES = 5;

/** For each row and output, half the range of the points. */
function spreadOf({ data, rows, count, outputs }: Samples): Float64Array {
  const { lower, upper } = emptyBounds(rows * outputs);
  for (let i = 0; i < data.length; i++) {
    const at = Math.floor(i / (count * outputs)) * outputs + (i % outputs);
    lower[at] = Math.min(lower[at], data[i]);
    upper[at] = Math.max(upper[at], data[i]);
  }
  return upper.map((end, i) => (end - lower[i]) / 2);
}

/**
 * Each face of a row's box starts at the farthest of the `start` points that is inside. It then takes random steps,
 * in turn sideways to where there is more room and outward, which shrink when they fail. The box never exceeds the
 * true one, and misses any island that no point reaches. Rows with an infinite threshold are unbounded.
 */
export function searchBounds(start: Samples, probe: Probe, thresholds: Float64Array): Bounds {
  const [{ rows, outputs }, spread] = [start, spreadOf(start)];
  const faces = 2 * outputs;
  const forEachFace = (value: number): Float64Array => new Float64Array(rows * faces).fill(value);
  const [heights, bestScores] = [forEachFace(-Infinity), forEachFace(Infinity)];
  const best = new Float64Array(rows * faces * outputs);

  /** Each face looks at `each` points, from its own place in the row times `stride`. Says which faces moved. */
  function climb(points: Samples, each: number, stride: number): Uint8Array {
    const { outcomes, scores } = probe(points);
    return new Uint8Array(heights.length).map((_, face) => {
      const [row, output, sign] = [Math.floor(face / faces), (face % faces) >> 1, face % 2 ? 1 : -1];
      const first = row * points.count + (face % faces) * stride;
      let found = -1;
      for (let point = first; point < first + each; point++) {
        const height = sign * outcomes[point * outputs + output];
        const isBetter = height > heights[face] || (height === heights[face] && scores[point] < bestScores[face]);
        if (!isBetter || scores[point] > thresholds[row]) continue;
        heights[face] = height;
        bestScores[face] = scores[point];
        found = point;
      }
      for (let k = 0; found >= 0 && k < outputs; k++) best[face * outputs + k] = points.data[found * outputs + k];
      return Number(found >= 0);
    });
  }

  climb(start, start.count, 0);
  const noise = uniforms(ROUNDS * TRIES * outputs, 0);
  const [sideways, outward] = [forEachFace(0.25), forEachFace(0.25)];
  for (let round = 0; round < ROUNDS; round++) {
    const steps = round % 2 === 0 && outputs > 1 ? sideways : outward;
    const data = new Float64Array(best.length * TRIES);
    for (let face = 0, i = 0; face < heights.length; face++) {
      const [own, output] = [Math.floor(face / faces) * outputs, (face % faces) >> 1];
      for (let j = 0; j < TRIES * outputs; j++, i++) {
        const k = j % outputs;
        const jump = (2 * noise[round * TRIES * outputs + j] - 1) * steps[face] * spread[own + k];
        data[i] = best[face * outputs + k] + ((k === output) === (steps === outward) ? jump : 0);
      }
    }
    climb({ data, rows, count: faces * TRIES, outputs }, TRIES, TRIES).forEach((hasMoved, face) => {
      steps[face] *= hasMoved ? 1 : 0.5;
    });
  }
  const reach = (side: number): Float64Array =>
    spread.map((_, i) => (thresholds[Math.floor(i / outputs)] === Infinity ? Infinity : heights[2 * i + side]));
  return { lower: reach(0).map((height) => -height), upper: reach(1) };
}

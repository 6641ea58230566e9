import type { Samples } from "./distribution.js";

/** Adds `sign` times its row's center to each point. */
export function shifted(points: Samples, centers: Float64Array, sign: 1 | -1): Samples {
  const { count, outputs } = points;
  const centerOf = (i: number): number => centers[Math.floor(i / (count * outputs)) * outputs + (i % outputs)];
  return { ...points, data: points.data.map((value, i) => value + sign * centerOf(i)) };
}

/** A radius for each rank of crowding (Zheng and Zhu), as a share of the largest. Undefined stands for equal radii. */

import { conformalRank } from "../../conformal/quantile.js";
import type { Samples } from "../../distributions/distribution.js";
import { call } from "../../runtime/kernel.js";
import { regionsKernel } from "../../wasm/regions.js";
import { sliceSamples } from "../points.js";
import type { Centers } from "../shapes/balls.js";
import { type BallSettings, ballScorer, centersOf, distancesTo } from "./balls.js";
import { smallestOf, type Tuning } from "./score.js";

type Sizes = Float64Array | undefined;

export interface Search {
  readonly level: number;
  readonly iterations: number;
  readonly seed: number;
}

/** Rows with their draws in order. */
interface Ranked {
  readonly centers: Centers;
  readonly actual: Samples;
}

function search({ centers, actual }: Ranked, settings: BallSettings, { level, iterations, seed }: Search): Sizes {
  const distances = distancesTo(centers, actual, settings);
  const needed = Math.min(actual.rows, conformalRank(actual.rows, level));
  const radii = call(regionsKernel, (wasm) =>
    wasm.fitRadii(distances, centers.points.count, needed, actual.outputs, iterations, seed),
  );
  const largest = radii.reduce((a, b) => Math.max(a, b));
  return largest > 0 && largest < Infinity ? radii.map((radius) => radius / largest) : undefined;
}

/** As printed: the radii with the least total volume that cover enough of these rows. */
export function searchSizes({ forecast, actual }: Tuning, settings: BallSettings, how: Search): Sizes {
  return search({ centers: centersOf(forecast, settings), actual }, settings, how);
}

/** Radii that fall with the rank, gently or at a stroke. They have nothing to overfit. */
function tapers(count: number, level: number): Float64Array[] {
  const shapes: ((share: number) => number)[] = [
    (share) => 1 - share / 2,
    (share) => 1 - share,
    (share) => 1 - share ** 4,
    (share) => Number(share < 0.25),
    (share) => Number(share < level),
    (share) => Number(share < (1 + level) / 2),
  ];
  return shapes.map((shape) => Float64Array.from({ length: count }, (_, rank) => shape(rank && (rank + 0.5) / count)));
}

/**
 * The radii with the smallest unions. The printed search ignores overlap and flatters itself on its own rows, so it
 * runs on half of them, and on the others has to beat the best of equal and tapering radii.
 */
export function chooseSizes({ forecast, actual }: Tuning, settings: BallSettings, how: Search): Sizes {
  const centers = centersOf(forecast, settings);
  const rows = (start: number, end: number): Ranked => ({
    centers: { ...centers, points: sliceSamples(centers.points, start, end) },
    actual: sliceSamples(actual, start, end),
  });
  const smallest = (candidates: Sizes[], on: Ranked): Sizes =>
    smallestOf(candidates, (sizes) => ballScorer(on.centers, { ...settings, sizes }), on.actual, how.level);
  const simple = smallest([undefined, ...tapers(centers.points.count, how.level)], { centers, actual });
  const half = actual.rows >> 1;
  return half > 0 ? smallest([simple, search(rows(0, half), settings, how)], rows(half, actual.rows)) : simple;
}

/** A score ranks the outcomes of each row, and inverts to the region in which it is at most a threshold. */

import { quantiles } from "../../conformal/quantile.js";
import type { Samples } from "../../distributions/distribution.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Forecast } from "../forecast.js";
import type { Shapes } from "../shapes/shapes.js";

/** A score for one block of rows. */
export interface Scorer {
  /** One for each outcome; larger is stranger. */
  scores(y: Samples): Float64Array;
  /** From one threshold for each row, which may be infinite. */
  shapes(thresholds: Float64Array): Shapes;
}

/** Subclasses are listed in `store/kinds/`. */
export abstract class RegionScore<State = unknown> extends Fitted<State> {
  abstract on(forecast: Forecast): Scorer;

  /** Whether it is never negative, so that ratios of it keep its order. */
  get isDistance(): boolean {
    return false;
  }

  /** The threshold from which regions are unbounded. */
  get ceiling(): number {
    return Infinity;
  }
}

/** Rows with known outcomes from which a score may learn. They do not calibrate it. */
export interface Tuning {
  readonly forecast: Forecast;
  readonly actual: Samples;
}

/** Only comparisons are made of these volumes, and averages over many rows at that. */
const TUNING_DRAWS = { count: 64, seed: 0 };

/** The log volume of each row's region at one threshold. */
export function logVolumesAt(scorer: Scorer, rows: number, threshold: number): Float64Array {
  return scorer.shapes(new Float64Array(rows).fill(threshold)).volumes(TUNING_DRAWS).logVolume;
}

/** The candidate whose regions are smallest on average when they cover `level` of the `actual` outcomes. */
export function smallestOf<Candidate>(
  candidates: readonly Candidate[],
  scorerOf: (candidate: Candidate) => Scorer,
  actual: Samples,
  level: number,
): Candidate {
  const logVolumes = candidates.map((candidate) => {
    const scorer = scorerOf(candidate);
    return logVolumesAt(scorer, actual.rows, quantiles(scorer.scores(actual), [level])[0]);
  });
  const origin = logVolumes[0].find(Number.isFinite) ?? 0;
  const sizes = logVolumes.map((logs) => logs.reduce((total, log) => total + Math.exp(log - origin), 0));
  return candidates[sizes.indexOf(Math.min(...sizes))];
}

/** Calibrators for several scores at once: each picks one threshold for every part, so that all hold together. */

import type { RowContext } from "../conformal/calibrator.js";
import { conformalQuantile, conformalRank } from "../conformal/quantile.js";
import { calibrateScores, type ScoreCalibration } from "../conformal/scores.js";
import type { Matrix } from "../runtime/arrays.js";
import { invalidOption, type Warning } from "../runtime/errors.js";
import { call } from "../runtime/kernel.js";
import { takeColumn } from "../runtime/rows.js";
import { columnScale } from "../runtime/standardize.js";
import { regionsKernel } from "../wasm/regions.js";
import { applyMap, empiricalCdf, invertLimits, linearMap, type Monotone, mapColumns } from "./monotone.js";

export const JOINT_RULES = [
  "max",
  "standardized-max",
  "bonferroni",
  "tuned-bonferroni",
  "max-rank",
  "max-rank-heuristic",
  "copula",
  "copula-heuristic",
] as const;

export type JointRule = (typeof JOINT_RULES)[number];

export function learnsFromTuning(rule: JointRule): boolean {
  return rule === "standardized-max" || rule === "tuned-bonferroni" || rule.startsWith("copula");
}

/** Plain data. `calibrations` has one entry for each part if there are `shares`, and else one in all. */
export interface Joint {
  readonly parts: number;
  readonly calibrations: readonly ScoreCalibration[];
  /** Bonferroni: each part's share of the misses. */
  readonly shares?: readonly number[];
  /** The largest score is calibrated, after these maps. */
  readonly maps?: readonly Monotone[];
  /** The largest rank is calibrated, and then raised by `lift`. */
  readonly ranks?: { readonly sorted: readonly Float64Array[]; readonly lift: number };
}

export interface JointSettings {
  readonly rule: JointRule;
  readonly level: number;
  readonly shares?: readonly number[];
  /** The scores of other rows, and the mean log volume of a part's regions there. */
  tuning(): { readonly scores: Matrix; meanLogVolume(part: number, threshold: number): number };
}

const columnsOf = (scores: Matrix): Float64Array[] =>
  Array.from({ length: scores.columns }, (_, j) => takeColumn(scores, j));
const partLevel = (level: number, share: number): number => Math.min(1 - (1 - level) * share, 1 - Number.EPSILON);
const mapped = (scores: Matrix, maps: readonly Monotone[]): Matrix =>
  mapColumns(scores, (values, j) => applyMap(maps[j], values));

/** `scores` has a column for each part. */
export function calibrateJointly(scores: Matrix, context: RowContext, settings: JointSettings): Joint {
  const [{ rule, level }, parts] = [settings, scores.columns];
  const calibrate = (score: Float64Array, share = 1) =>
    calibrateScores({ score, ...context }, { level: share === 1 ? level : partLevel(level, share) });
  if (parts === 1) return { parts, calibrations: [calibrate(scores.data)] };
  if (rule === "bonferroni" || rule === "tuned-bonferroni") {
    const shares = rule === "bonferroni" ? (settings.shares ?? new Array(parts).fill(1 / parts)) : tuneShares(settings);
    return { parts, shares, calibrations: columnsOf(scores).map((score, j) => calibrate(score, shares[j])) };
  }
  if (rule === "max-rank" || rule === "max-rank-heuristic") {
    if (context.group || context.weight) {
      throw invalidOption('Max-rank cannot calibrate by group or weight. Set joint to "copula" or "bonferroni".');
    }
    // The new row lifts any rank by at most one. Without that allowance, as printed, coverage falls short.
    const ranks = { sorted: columnsOf(scores).map((column) => column.sort()), lift: rule === "max-rank" ? 1 : 0 };
    return {
      parts,
      ranks,
      calibrations: [calibrate(call(regionsKernel, (wasm) => wasm.largestRanks(scores.data, parts)))],
    };
  }
  const maps = rule === "max" ? undefined : fitMaps(scores, settings);
  const { data } = maps ? mapped(scores, maps) : scores;
  return { parts, maps, calibrations: [calibrate(call(regionsKernel, (wasm) => wasm.rowQuantiles(data, parts, 1)))] };
}

/** Puts the parts' scores on one scale: standardized, or each one's cdf less a level of its own. */
function fitMaps(calibration: Matrix, { rule, level, tuning }: JointSettings): Monotone[] {
  const { scores } = tuning();
  if (rule === "standardized-max") {
    const { mean, deviation } = columnScale(scores);
    return Array.from(mean, (origin, j) => linearMap(origin, deviation[j]));
  }
  const cdfs = columnsOf(scores).map(empiricalCdf);
  const { data, rows, columns } = mapped(rule === "copula" ? scores : calibration, cdfs);
  const needed = Math.min(rows, conformalRank(rows, level));
  const levels = call(regionsKernel, (wasm) => wasm.peel(data, columns, needed));
  return cdfs.map(({ from, to }, j) => ({
    from,
    to: to.map((share) => share - (Number.isFinite(levels[j]) ? levels[j] : 1)),
  }));
}

/** An equal share of the misses is this many steps, and no part gets over `MOST_STEPS`. */
const EQUAL_STEPS = 8;
const MOST_STEPS = 4 * EQUAL_STEPS;

/** The shares with the least total log volume on the tuning rows, by dynamic programming over whole steps. */
function tuneShares({ level, tuning }: JointSettings): number[] {
  const { scores, meanLogVolume } = tuning();
  const total = EQUAL_STEPS * scores.columns;
  let best: ({ cost: number; steps: number[] } | undefined)[] = [{ cost: 0, steps: [] }];
  columnsOf(scores).forEach((column, part) => {
    const next: typeof best = [];
    for (let steps = 1; steps <= Math.min(MOST_STEPS, total - 1); steps++) {
      const cost = meanLogVolume(part, conformalQuantile(column, partLevel(level, steps / total)));
      best.forEach((before, used) => {
        if (!before || used + steps > total || !(before.cost + cost < (next[used + steps]?.cost ?? Infinity))) return;
        next[used + steps] = { cost: before.cost + cost, steps: [...before.steps, steps] };
      });
    }
    best = next;
  });
  return (best[total]?.steps ?? new Array<number>(scores.columns).fill(EQUAL_STEPS)).map((steps) => steps / total);
}

/** For each part, one threshold for each new row. */
export function jointThresholds(
  { parts, calibrations, shares, maps, ranks }: Joint,
  data: RowContext & { rows: number },
  level: number,
): { thresholds: Float64Array[]; warnings: Warning[] } {
  if (shares) {
    const found = calibrations.map((calibration, j) =>
      calibration.predict(data, { level: partLevel(level, shares[j]) }),
    );
    return {
      thresholds: found.map(({ threshold }) => threshold),
      warnings: found[shares.indexOf(Math.min(...shares))].warnings,
    };
  }
  const { threshold, warnings } = calibrations[0].predict(data, { level });
  if (!ranks) {
    const ofPart = (_: unknown, j: number): Float64Array => (maps ? invertLimits(maps[j], threshold) : threshold);
    return { thresholds: Array.from({ length: parts }, ofPart), warnings };
  }
  const thresholds = ranks.sorted.map((sorted) => threshold.map((rank) => sorted[rank + ranks.lift - 1] ?? Infinity));
  if (warnings.length === 0 && thresholds[0][0] === Infinity) {
    const found = `${ranks.sorted[0].length} calibration rows are too few to rank ${parts} parts at this level`;
    warnings.push({
      code: "too-few-rows",
      message: `${found}, so regions are unbounded. About ${Math.ceil(parts / (1 - level))} are needed.`,
    });
  }
  return { thresholds, warnings };
}

/** What is already known at calibration about the thresholds of new rows. */
export function jointWarnings(joint: Joint, level: number): Warning[] {
  if (joint.ranks) return jointThresholds(joint, { rows: 1 }, level).warnings;
  return joint.calibrations[joint.shares?.indexOf(Math.min(...joint.shares)) ?? 0].warnings;
}

/** How well regions did. */

import { quantiles } from "../conformal/quantile.js";
import { type ByGroup, type Coverage, meanOver, measureByGroup, measureCoverage } from "../metrics/by-group.js";
import { checkNotEmpty, type MatrixLike, toMatrix } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import type { Label } from "../runtime/labels.js";
import { checkFields } from "../runtime/options.js";
import { asSamples, pickSamples } from "./points.js";
import type { Regions, VolumeOptions } from "./regions.js";

/** Volumes are in the outputs' own units, and logarithms are natural. */
export interface RegionMetrics extends Coverage {
  /** Over the regions that have a volume above 0; -Infinity if none has. */
  readonly meanLogVolume: number;
  readonly medianLogVolume: number;
  readonly meanVolume: number;
  /** The share of regions without volume. */
  readonly emptyShare: number;
}

export interface PartMetrics {
  /** The coverage of each part of the regions' `partition`. */
  readonly partCoverage: number[];
  /** The farthest that a part's coverage is from their mean. */
  readonly balance: number;
}

export function measureRegions(
  indices: readonly number[],
  covered: readonly boolean[],
  logVolume: Float64Array,
): RegionMetrics {
  const sized = indices.filter((row) => logVolume[row] > -Infinity);
  return {
    ...measureCoverage(indices, (row) => covered[row]),
    meanLogVolume: sized.length > 0 ? meanOver(sized, (row) => logVolume[row]) : -Infinity,
    medianLogVolume: quantiles(
      indices.map((row) => logVolume[row]),
      [0.5],
    )[0],
    meanVolume: meanOver(indices, (row) => Math.exp(logVolume[row])),
    emptyShare: 1 - sized.length / indices.length,
  };
}

/**
 * Joint coverage, volume, and how evenly the misses fall on the parts.
 * @example
 * const { coverage, meanLogVolume, balance } = regionMetrics({ actual, regions });
 */
export function regionMetrics(
  data: { actual: MatrixLike; regions: Regions; group?: ArrayLike<Label> },
  options?: VolumeOptions,
): ByGroup<RegionMetrics & PartMetrics> {
  // The rest of a prediction is allowed, so that one can be spread into `data`.
  checkFields("regionMetrics", data, ["actual", "regions", "group", "prediction", "lower", "upper", "warnings"]);
  const { regions } = data;
  if (typeof regions?.contains !== "function") throw invalidInput("regions must be the regions that predict() gave.");
  const actual = asSamples(toMatrix("actual", data.actual, regions.outputs));
  checkNotEmpty("actual", actual.rows);
  if (actual.rows !== regions.rows) throw invalidInput(`actual has ${actual.rows} rows for ${regions.rows} regions.`);
  const [covered, { logVolume }, { partition }] = [regions.contains(actual), regions.volume(options), regions];
  const byPart =
    partition.length > 1
      ? partition.map((part) => regions.project(part).contains(pickSamples(actual, part)))
      : [covered];
  return measureByGroup(actual.rows, data.group, (indices) => {
    const partCoverage = byPart.map((inside) => meanOver(indices, (row) => Number(inside[row])));
    const mean = partCoverage.reduce((total, share) => total + share) / partCoverage.length;
    const balance = Math.max(...partCoverage.map((share) => Math.abs(share - mean)));
    return { ...measureRegions(indices, covered, logVolume), partCoverage, balance };
  });
}

/** How far coverage strays from its level among similar rows (Dheur et al.). */

import { type HasDensity, type HasSample, requireCapability } from "../distributions/distribution.js";
import { kMeans } from "../learners/neighbors/k-means.js";
import { meanOver, measureByGroup } from "../metrics/by-group.js";
import { checkList, checkNotEmpty, type Matrix, type MatrixLike, toMatrix } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { checkFields, integer, level, readOptions, seed } from "../runtime/options.js";
import { show } from "../runtime/wording.js";

export interface CoverageErrorOptions {
  level?: number;
  /** 5 by default. */
  clusters?: number;
  seed?: number;
}

/**
 * The squared gap between coverage and `level` in k-means clusters of `x`, averaged by the clusters' sizes; as
 * printed they are not weighted. With inputs as `x` this is CEC-X, and with {@link densityProfiles} CEC-V. The clusters
 * are found among the `validation` rows, or else among `x`. Columns are used unscaled.
 * @example
 * clusterCoverageError({ covered: [true, true, true, false], x: [0, 1, 10, 11] }, { level: 0.5, clusters: 2 }); // 0.125
 */
export function clusterCoverageError(
  data: { covered: ArrayLike<boolean>; x: MatrixLike; validation?: MatrixLike },
  options?: CoverageErrorOptions,
): number {
  checkFields("clusterCoverageError", data, ["covered", "x", "validation"]);
  const settings = readOptions("clusterCoverageError", options, { level, clusters: integer({ min: 1 }, 5), seed });
  const [x, { covered }] = [toMatrix("x", data.x), data];
  checkNotEmpty("x", x.rows);
  checkList("covered", covered, x.rows);
  const stray = Array.from(covered).findIndex((value) => typeof value !== "boolean");
  if (stray >= 0) throw invalidInput(`covered[${stray}] must be true or false, but is ${show(covered[stray])}.`);
  const points = data.validation === undefined ? x : toMatrix("validation", data.validation, x.columns);
  const clusters = kMeans(points, { clusters: settings.clusters, seed: settings.seed }).predict(x);
  const { groups = [] } = measureByGroup(x.rows, clusters, (indices) => ({
    error: (indices.length / x.rows) * (meanOver(indices, (row) => Number(covered[row])) - settings.level) ** 2,
  }));
  return groups.reduce((total, { error }) => total + error, 0);
}

/**
 * For each row, the sorted log densities of `draws` (100 by default) of its own draws. Rows with like profiles have
 * distributions of like shape and spread, wherever they lie.
 * @example
 * clusterCoverageError({ covered, x: densityProfiles(model.distribution(x)) });
 */
export function densityProfiles(
  distribution: HasSample & HasDensity,
  options?: { draws?: number; seed?: number },
): Matrix {
  const { draws, ...rest } = readOptions("densityProfiles", options, { draws: integer({ min: 1 }, 100), seed });
  requireCapability("densityProfiles", distribution, "sample");
  requireCapability("densityProfiles", distribution, "logDensity");
  const data = Float64Array.from(distribution.logDensity(distribution.sample(draws, rest)));
  for (let start = 0; start < data.length; start += draws) data.subarray(start, start + draws).sort();
  return { data, rows: distribution.rows, columns: draws };
}

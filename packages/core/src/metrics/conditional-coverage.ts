/** How far coverage falls on parts of the rows: those in a slab of the inputs, or those with regions of one size. */

import { checkList, checkNotEmpty, toVector, type VectorLike } from "../runtime/arrays.js";
import { invalidInput, type Warning } from "../runtime/errors.js";
import { type FeaturesLike, learnFeatures } from "../runtime/features.js";
import { call } from "../runtime/kernel.js";
import { checkFields, integer, number, oneOf, readOptions, seed } from "../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../runtime/progress.js";
import { permutation } from "../runtime/random.js";
import { take, takeRows } from "../runtime/rows.js";
import { show } from "../runtime/wording.js";
import { levelSetsKernel } from "../wasm/level-sets.js";
import { type Coverage, meanOver, measureByGroup, measureCoverage } from "./by-group.js";

/** Whether each row's outcome was inside its prediction: true or 1 if so, false or 0 if not. */
export type Covered = ArrayLike<boolean | number>;

function readCovered(covered: unknown, rows: number): Uint32Array {
  checkList("covered", covered, rows);
  return Uint32Array.from(covered, (hit, row) => {
    if (typeof hit === "boolean" || hit === 0 || hit === 1) return Number(hit);
    throw invalidInput(`covered[${row}] must be true, false, 1 or 0, but is ${show(hit)}.`);
  });
}

export interface WorstSlabOptions extends ProgressOptions {
  /** How many random directions to try; 1000 by default. */
  directions?: number;
  /** The least share of the searched rows that a slab holds; 0.2 by default. */
  slabShare?: number;
  /** The share of rows on which the slab is sought; 0.25 by default. It is measured on the others. */
  searchShare?: number;
  seed?: number;
}

export interface WorstSlab extends Coverage {
  /** The slab's coverage on the rows that chose it, which is too low because it was chosen for that. */
  readonly searchCoverage: number;
  readonly warnings: Warning[];
}

/**
 * Coverage in the worst-covered slab between two parallel planes in the standardized inputs (Cauchois, Gupta and
 * Duchi, "Knowing what you know"). It stays near the level if coverage holds at every input.
 * @example
 * worstSlabCoverage({ x, covered: regions.contains(actual) }).coverage;
 */
export function worstSlabCoverage(data: { x: FeaturesLike; covered: Covered }, options?: WorstSlabOptions): WorstSlab {
  checkFields("worstSlabCoverage", data, ["x", "covered"]);
  const settings = readOptions("worstSlabCoverage", options, {
    directions: integer({ min: 1, max: 1_000_000 }, 1000),
    slabShare: number({ above: 0, max: 1 }, 0.2),
    searchShare: number({ above: 0, below: 1 }, 0.25),
    seed,
    ...progressChecks(),
  });
  const { features } = learnFeatures(data.x);
  const { rows } = features;
  if (rows < 2) throw invalidInput("x needs at least 2 rows: one to seek the slab on, and one to measure it.");
  const searched = Math.min(rows - 1, Math.ceil(rows * settings.searchShare));
  const order = Array.from(permutation(rows, settings.seed));
  const [x, hits] = [takeRows(features, order), take(readCovered(data.covered, rows), order)];
  const { directions, slabShare } = settings;
  const known = hits.subarray(0, searched);
  const inside = call(levelSetsKernel, (wasm, { progress }) =>
    wasm.worstSlab(x.data, x.categories, known, directions, slabShare, settings.seed, progress(settings)),
  );
  const places = order.map((_, place) => place);
  const measure = (part: readonly number[]): Coverage => measureCoverage(part, (place) => hits[place] === 1);
  const searchCoverage = measure(places.slice(0, searched).filter((place) => inside[place])).coverage;
  const others = places.slice(searched);
  const inSlab = others.filter((place) => inside[place]);
  if (inSlab.length > 0) return { ...measure(inSlab), searchCoverage, warnings: [] };
  const message = "None of the measuring rows lies in the worst slab, so this is the coverage of all of them.";
  return { ...measure(others), searchCoverage, warnings: [{ code: "empty-slab", message }] };
}

export interface SizeStrataOptions {
  /** The most strata of regions that are not empty; 15 by default. */
  bins?: number;
  /**
   * `"count"`, the default, is for label sets: sizes 1, 2 and so on, with the last stratum taking all larger ones.
   * `"quantile"` is for widths and volumes: strata with about equally many rows.
   */
  by?: "count" | "quantile";
}

export interface SizeStrata {
  /** The lowest coverage of a stratum. Empty label sets never cover, and count only if there are no others. */
  readonly coverage: number;
  /** The strata that have rows, each with the least size that it can hold. */
  readonly strata: (Coverage & { readonly from: number })[];
  /**
   * Pearson's correlation of being covered with size, which is 0 if coverage holds at every input (Feldman, Bates and
   * Romano, "Improving conditional coverage via orthogonal quantile regression"). Unbounded regions are left out, and
   * it is 0 if either is constant.
   */
  readonly correlation: number;
}

function correlationOf(sizes: Float64Array, hits: Uint32Array): number {
  const rows = [...sizes.keys()].filter((row) => sizes[row] < Infinity);
  const largest = rows.reduce((most, row) => Math.max(most, sizes[row]), 0);
  const [size, hit] = [meanOver(rows, (row) => sizes[row] / largest), meanOver(rows, (row) => hits[row])];
  const gap = (row: number): number => sizes[row] / largest - size;
  const deviation = Math.sqrt(meanOver(rows, (row) => gap(row) ** 2));
  // Widths that are the same but for rounding count as constant.
  if (!(deviation > 1e-9 && hit > 0 && hit < 1)) return 0;
  return meanOver(rows, (row) => gap(row) * (hits[row] - hit)) / (deviation * Math.sqrt(hit * (1 - hit)));
}

/**
 * Coverage among regions of like size (Angelopoulos, Bates, Jordan and Malik, "Uncertainty sets for image
 * classifiers using conformal prediction").
 * @example
 * sizeStratifiedCoverage({ covered: [true, false, true], size: [1, 1, 2] }).coverage; // 0.5
 */
export function sizeStratifiedCoverage(
  data: { covered: Covered; size: VectorLike },
  options?: SizeStrataOptions,
): SizeStrata {
  checkFields("sizeStratifiedCoverage", data, ["covered", "size"]);
  const { bins, by } = readOptions("sizeStratifiedCoverage", options, {
    bins: integer({ min: 1, max: 1000 }, 15),
    by: oneOf(["count", "quantile"], "count"),
  });
  const sizes = toVector("size", data.size, undefined, "infinite");
  checkNotEmpty("size", sizes.length);
  const hits = readCovered(data.covered, sizes.length);
  const bad = sizes.findIndex((size) => size < 0 || (by === "count" && !Number.isInteger(size)));
  if (bad >= 0) {
    const advice = sizes[bad] < 0 ? "A size cannot be negative" : 'For widths and volumes, set by to "quantile"';
    throw invalidInput(`size[${bad}] is ${sizes[bad]}. ${advice}.`);
  }
  const steps = Array.from({ length: bins }, (_, bin) => bin);
  const sorted = sizes.slice().sort();
  const starts =
    by === "count" ? [...steps, bins] : steps.map((bin) => sorted[Math.floor((bin * sizes.length) / bins)]);
  const floors = starts.reverse();
  const stratum = Array.from(sizes, (size) => floors.findIndex((floor) => floor <= size));
  const { groups = [] } = measureByGroup(sizes.length, stratum, (rows) => measureCoverage(rows, (i) => hits[i] === 1));
  const strata = groups.map(({ group, ...figures }) => ({ from: floors[Number(group)], ...figures })).reverse();
  const counted = by === "count" && strata.length > 1 ? strata.filter(({ from }) => from > 0) : strata;
  return {
    coverage: Math.min(...counted.map(({ coverage }) => coverage)),
    strata,
    correlation: correlationOf(sizes, hits),
  };
}

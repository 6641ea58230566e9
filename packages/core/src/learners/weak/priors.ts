/** Priors from labels that are negative, partial or coarse, and names for clusters. */

import { checkRoom } from "../../distributions/parameters.js";
import { checkList, type Matrix, type MatrixLike } from "../../runtime/arrays.js";
import { invalidInput, invalidOption } from "../../runtime/errors.js";
import { call } from "../../runtime/kernel.js";
import { encodeLabels, isLabel, type Label, toClasses } from "../../runtime/labels.js";
import { checkFields, integer, number, optional, readOptions } from "../../runtime/options.js";
import { takeRows } from "../../runtime/rows.js";
import { neuralKernel } from "../../wasm/neural.js";
import { bayesRule } from "../bayes-rule.js";
import { checkImage, toBeliefs, toMasses } from "./beliefs.js";

/**
 * A prior that is uniform on each row's `candidates`, or on all classes but its `excluded` ones. A row holds
 * a list of labels or a single one.
 * @example
 * labelPrior({ classes: ["a", "b", "c"], excluded: ["a", ["b", "c"]] }).data; // 0, 0.5, 0.5, 1, 0, 0
 */
export function labelPrior<L extends Label>(data: {
  classes: readonly L[];
  candidates?: readonly (L | readonly L[])[];
  excluded?: readonly (L | readonly L[])[];
}): Matrix {
  checkFields("labelPrior", data, ["classes", "candidates", "excluded"]);
  if ((data.candidates === undefined) === (data.excluded === undefined)) {
    throw invalidInput("labelPrior takes exactly one of candidates and excluded.");
  }
  const [name, listed] = data.excluded === undefined ? (["candidates", 1] as const) : (["excluded", 0] as const);
  const [classes, lists] = [toClasses("classes", data.classes), data[name]];
  checkList(name, lists);
  const [rows, columns] = [lists.length, classes.length];
  checkRoom(rows, columns);
  const flags = new Float64Array(rows * columns).fill(1 - listed);
  for (let row = 0; row < rows; row++) {
    const list: Label | readonly Label[] = lists[row];
    const { codes } = encodeLabels<Label>(`${name}[${row}]`, isLabel(list) ? [list] : list, undefined, classes);
    for (const code of codes) flags[row * columns + code] = listed;
  }
  return toBeliefs(name, { data: flags, rows, columns });
}

export interface CoarseLabels<L extends Label> {
  /** The coarse label of each row, or of each pixel in row-major order. */
  coarse: ArrayLike<L>;
  /** The coarse labels in the order of the table's rows; by default the numbers from 0. */
  coarseClasses?: readonly L[];
  /** How often each coarse label (row) goes with each class (column), as counts or probabilities. */
  table: MatrixLike;
  /** Further mass for each row and class, such as a map of roads. It is added to a prior that sums to 1. */
  masks?: MatrixLike;
}

export interface CoarsePriorOptions {
  /** The width of the image, which blurring needs. */
  width?: number;
  /** The standard deviation in pixels of a Gaussian blur of the coarse labels; 0 by default. */
  blur?: number;
  /** The same for `masks`. */
  maskBlur?: number;
}

/**
 * A prior from coarser labels than the classes, such as a land-cover map of low resolution.
 * @example
 * coarsePrior({ coarse: [0, 1], table: [[9, 1], [2, 2]] }).data; // 0.9, 0.1, 0.5, 0.5
 */
export function coarsePrior<L extends Label>(data: CoarseLabels<L>, options?: CoarsePriorOptions): Matrix {
  checkFields("coarsePrior", data, ["coarse", "coarseClasses", "table", "masks"]);
  const deviation = number({ min: 0, max: 1000 }, 0);
  const checks = { width: optional(integer({ min: 1 })), blur: deviation, maskBlur: deviation };
  const { width = 0, blur, maskBlur } = readOptions("coarsePrior", options, checks);
  if (width === 0 && blur + maskBlur > 0) throw invalidOption("Blurring needs the image's width.");
  const named = data.coarseClasses && toClasses("coarseClasses", data.coarseClasses);
  const table = toMasses("table", data.table, { rows: named?.length });
  const known = named ?? Array.from({ length: table.rows }, (_, row) => row);
  const { codes } = encodeLabels<Label>("coarse", data.coarse, undefined, known);
  checkRoom(codes.length, table.columns);
  if (width > 0) checkImage(codes.length, width);
  const blurred = (image: Matrix, by: number): Matrix =>
    by === 0
      ? image
      : { ...image, data: call(neuralKernel, (wasm) => wasm.blur(image.data, width, image.columns, by)) };
  const prior = toBeliefs("coarse", blurred(takeRows(table, codes), blur));
  if (data.masks === undefined) return prior;
  const masks = blurred(toMasses("masks", data.masks, prior), maskBlur).data;
  return toBeliefs("masks", { ...prior, data: prior.data.map((mass, i) => mass + masks[i]) });
}

/**
 * Turns cluster probabilities into class probabilities, from a few rows whose class is known. Row `l` of `table`
 * is the share of each class in cluster `l`; a cluster that no labeled row touches gets equal shares.
 * @example
 * nameClusters({ labeled: [[1, 0], [0, 1]], actual: ["sea", "land"], probabilities: [[0.9, 0.1]] }).prediction; // "sea"
 */
export function nameClusters<L extends Label>(data: {
  /** The cluster probabilities of the rows whose classes are `actual`. */
  labeled: MatrixLike;
  actual: ArrayLike<L>;
  /** The cluster probabilities of the rows to classify. */
  probabilities: MatrixLike;
}): { classes: readonly L[]; table: Matrix; probabilities: Matrix; prediction: L[] } {
  checkFields("nameClusters", data, ["labeled", "actual", "probabilities"]);
  const labeled = toBeliefs("labeled", data.labeled);
  const { classes, codes } = encodeLabels("actual", data.actual, labeled.rows);
  const [clusters, columns] = [labeled.columns, classes.length];
  const { data: fresh, rows } = toBeliefs("probabilities", data.probabilities, { columns: clusters });
  checkRoom(Math.max(rows, clusters), columns);
  const [table, mixed] = [new Float64Array(clusters * columns), new Float64Array(rows * columns)];
  for (let cluster = 0; cluster < clusters; cluster++) {
    const shares = table.subarray(cluster * columns, (cluster + 1) * columns);
    for (let i = 0; i < codes.length; i++) shares[codes[i]] += labeled.data[i * clusters + cluster];
    const total = shares.reduce((sum, share) => sum + share);
    shares.set(shares.map((share) => (total > 0 ? share / total : 1 / columns)));
    for (let i = 0; i < rows; i++) {
      for (let k = 0; k < columns; k++) mixed[i * columns + k] += fresh[i * clusters + cluster] * shares[k];
    }
  }
  const probabilities = { data: mixed, rows, columns };
  const prediction = bayesRule({ probabilities, classes });
  return { classes, table: { data: table, rows: clusters, columns }, probabilities, prediction };
}

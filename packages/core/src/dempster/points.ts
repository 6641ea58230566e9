/**
 * The sampling mechanism behind the polytopes. Probabilities θ cut the simplex into a piece for each category, of
 * volume θ[k], and an observation is the piece that a uniform point falls in.
 */

import { type MatrixLike, toMatrix } from "../runtime/arrays.js";
import { invalidInput, LeewayError } from "../runtime/errors.js";
import { call } from "../runtime/kernel.js";
import { decodeLabels, encodeLabels, toClasses } from "../runtime/labels.js";
import { checkFields, readOptions, seed } from "../runtime/options.js";
import { inRows } from "../runtime/rows.js";
import { show } from "../runtime/wording.js";
import { dempsterKernel } from "../wasm/dempster.js";
import {
  type ByCategory,
  checkAddsUpToOne,
  checkName,
  checkSize,
  readEntries,
  readProbabilities,
  total,
} from "./categories.js";
import { Polytope } from "./polytope.js";

const MOST_COORDINATES = 2 ** 25;
/** Keeps all ratios, and so all vertices, well within the range of floating point. */
const SMALLEST_COORDINATE = 1e-20;

function readNamed(probabilities: ByCategory): { categories: string[]; theta: Float64Array } {
  const categories = readEntries("probabilities", probabilities).map(([category]) => category);
  checkSize(categories.length);
  return { categories, theta: readProbabilities("probabilities", probabilities, categories) };
}

function readPoints(points: MatrixLike, size: number, smallest: number): Float64Array {
  const { data, rows } = toMatrix("points", points, size);
  const outside = data.findIndex((entry) => entry < smallest);
  if (outside >= 0) {
    const place = `points[${Math.floor(outside / size)}][${outside % size}]`;
    throw invalidInput(`${place} must be at least ${smallest}, but is ${data[outside]}.`);
  }
  for (let i = 0; i < rows; i++) checkAddsUpToOne(`points[${i}]`, total(data.subarray(i * size, (i + 1) * size)));
  return data;
}

/**
 * The category that each point of the simplex is an observation of, under the given probabilities.
 * @example
 * observePoints({ a: 0.5, b: 0.5 }, [[0.2, 0.8]]); // ["a"]: the least ratio of coordinate to probability
 */
export function observePoints(probabilities: ByCategory, points: MatrixLike): string[] {
  const { categories, theta } = readNamed(probabilities);
  const data = readPoints(points, categories.length, 0);
  const codes = call(dempsterKernel, (wasm) => wasm.observePoints(theta, data));
  return decodeLabels(codes, categories);
}

/**
 * For each observation, a uniform point among those that would give it under the probabilities.
 * @example
 * samplePoints({ a: 0.3, b: 0.7 }, ["a", "b", "b"]); // three points that observePoints maps back
 */
export function samplePoints(
  probabilities: ByCategory,
  observations: ArrayLike<string>,
  options?: { seed?: number },
): number[][] {
  const settings = readOptions("samplePoints", options, { seed });
  const { categories, theta } = readNamed(probabilities);
  const { codes } = encodeLabels("observations", observations, undefined, categories);
  const impossible = codes.findIndex((code) => theta[code] === 0);
  if (impossible >= 0) {
    throw invalidInput(`observations[${impossible}] is ${show(observations[impossible])}, whose probability is 0.`);
  }
  if (codes.length * theta.length > MOST_COORDINATES) {
    throw new LeewayError("too-large", "The points would take more than 256 MB. Give fewer observations at a time.");
  }
  const points = call(dempsterKernel, (wasm) => wasm.samplePoints(theta, codes, settings.seed));
  return inRows(points, theta.length);
}

/**
 * All probabilities under which each point gives its observation. There may be none.
 * @example
 * polytopeFromPoints({ categories: ["a", "b"], observations: ["a"], points: [[0.2, 0.8]] }).vertices();
 * // [[0.2, 0.8], [1, 0]]
 */
export function polytopeFromPoints(data: {
  categories: readonly string[];
  observations: ArrayLike<string>;
  points: MatrixLike;
}): Polytope {
  checkFields("polytopeFromPoints", data, ["categories", "observations", "points"]);
  const categories = toClasses("categories", data.categories);
  categories.forEach(checkName);
  checkSize(categories.length);
  const points = readPoints(data.points, categories.length, SMALLEST_COORDINATE).slice();
  const { codes } = encodeLabels("observations", data.observations, points.length / categories.length, categories);
  const ratios = call(dempsterKernel, (wasm) => wasm.ratiosFromPoints(categories.length, points, codes));
  return new Polytope({ categories, ratios, points, weight: 1 });
}

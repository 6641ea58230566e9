import { toProbabilities } from "../distributions/batch.js";
import type { VectorLike } from "../runtime/arrays.js";
import { invalidOption } from "../runtime/errors.js";
import { call } from "../runtime/kernel.js";
import { type Check, checkFields, integer, isObject, readOptions } from "../runtime/options.js";
import { takeColumn } from "../runtime/rows.js";
import { conformalKernel } from "../wasm/conformal.js";
import { densityKernel } from "../wasm/density.js";
import { LABEL_FIELDS, type LabelForecast, readLabelForecast } from "./label-forecast.js";

/** The rows whose probability is above `lower` and at most `upper`. */
export interface ReliabilityBin {
  readonly lower: number;
  readonly upper: number;
  readonly rows: number;
  /** Their mean probability. */
  readonly predicted: number;
  /** How often the event happened among them. */
  readonly observed: number;
}

export interface Reliability {
  /** Those that have rows. */
  readonly bins: ReliabilityBin[];
  /** The borders of all bins, to pass as `bins` when another model should be judged on the same ones. */
  readonly edges: Float64Array;
  /** The expected calibration error: the mean over rows of their bin's gap between `predicted` and `observed`. */
  readonly ece: number;
  /** The maximum calibration error: the largest gap. */
  readonly mce: number;
}

/** A number of bins with equal counts, or their edges. */
export type Bins = number | Float64Array;

export const readBins: Check<Bins> = (value = 20, name) => {
  if (typeof value !== "object" || isObject(value)) return integer({ min: 1, max: 100_000 })(value, name);
  const edges = toProbabilities(name, value).slice();
  if (edges.length >= 2 && edges.every((edge, i) => i === 0 || edge > edges[i - 1])) return edges;
  throw invalidOption(`${name} must be a number of bins, or at least 2 rising edges.`);
};

/** Linearly interpolated quantiles, without repeats. */
function equalCountEdges(scores: Float64Array, bins: number): Float64Array {
  const sorted = scores.slice().sort();
  const edges = Array.from({ length: bins + 1 }, (_, i) => {
    const position = (i * (sorted.length - 1)) / bins;
    const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
    return below + (position % 1) * (above - below);
  });
  const distinct = [...new Set(edges)];
  return Float64Array.from(distinct.length > 1 ? distinct : [0, 1]);
}

/** Scores beyond the outer edges join the outer bins. */
export function findBins(edges: Float64Array, scores: Float64Array): Uint32Array {
  return call(densityKernel, (wasm) => wasm.findBins(edges.subarray(1, -1), scores));
}

/** Every bin, with NaN for the means of empty ones. `events` holds 0 or 1. */
export function tabulate(
  scores: Float64Array,
  events: Float64Array,
  bins: Bins,
): { edges: Float64Array; table: ReliabilityBin[] } {
  const edges = typeof bins === "number" ? equalCountEdges(scores, bins) : bins;
  const [rows, predicted, observed] = [0, 1, 2].map(() => new Float64Array(edges.length - 1));
  findBins(edges, scores).forEach((bin, i) => {
    rows[bin]++;
    predicted[bin] += scores[i];
    observed[bin] += events[i];
  });
  const table = Array.from(rows, (count, bin) => ({
    lower: edges[bin],
    upper: edges[bin + 1],
    rows: count,
    predicted: predicted[bin] / count,
    observed: observed[bin] / count,
  }));
  return { edges, table };
}

/**
 * Whether events given probability p happen a share p of the time, in `bins` (20 of equal counts by default, or
 * their edges). With `probabilities`, the event is that the most probable class is right.
 * @example
 * reliability({ actual: [1, 0, 0, 0], probability: [0.5, 0.5, 0.5, 0.5] }).ece; // 0.25
 */
export function reliability(data: LabelForecast, options?: { bins?: number | VectorLike }): Reliability {
  checkFields("reliability", data, LABEL_FIELDS);
  const settings = readOptions("reliability", options, { bins: readBins });
  const { matrix, codes, isBinary } = readLabelForecast(data);
  const top = isBinary ? undefined : call(conformalKernel, (wasm) => wasm.mostProbable(matrix.data, matrix.columns));
  const scores = top
    ? new Float64Array(top).map((code, i) => matrix.data[i * matrix.columns + code])
    : takeColumn(matrix, 1);
  const events = new Float64Array(codes).map((code, i) => Number(code === (top?.[i] ?? 1)));
  const { edges, table } = tabulate(scores, events, settings.bins);
  const bins = table.filter(({ rows }) => rows > 0);
  const gap = ({ predicted, observed }: ReliabilityBin): number => Math.abs(predicted - observed);
  const ece = bins.reduce((total, bin) => total + (bin.rows * gap(bin)) / matrix.rows, 0);
  return { bins, edges, ece, mce: bins.reduce((most, bin) => Math.max(most, gap(bin)), 0) };
}

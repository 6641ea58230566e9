import { checkNotEmpty, type MatrixLike, toVector, type VectorLike } from "../../runtime/arrays.js";
import { invalidInput } from "../../runtime/errors.js";
import { encodeLabels, type Label, toClasses } from "../../runtime/labels.js";
import { type Check, checkFields, number, oneOf, readOptions } from "../../runtime/options.js";
import { readMembers } from "./predictions.js";

export interface CutOptions {
  /** The least relative likelihood of a plausible model, from 0 to 1; 0.8 by default. Higher gives smaller sets. */
  cut?: number;
  /**
   * `"total"` is the ratio of two likelihoods. `"per-row"`, the default, is its n-th root for n rows: Löhr et al.
   * define the first but train with the second, since almost no network comes near the best in total.
   */
  likelihood?: "per-row" | "total";
}

export function cutChecks(): { cut: Check<number>; likelihood: Check<"per-row" | "total"> } {
  return { cut: number({ min: 0, max: 1 }, 0.8), likelihood: oneOf(["per-row", "total"], "per-row") };
}

/** The models' probabilities for the training rows with those rows' labels, or each model's total log-likelihood. */
export type LikelihoodData =
  | { members: ArrayLike<MatrixLike>; actual: ArrayLike<Label>; classes?: ArrayLike<Label> }
  | { logLikelihoods: VectorLike; rows: number };

/**
 * Each model's likelihood as a share of the best one's, and the positions of those that reach the cut.
 * @example
 * likelihoodCut({ logLikelihoods: [-10, -11, -20], rows: 10 }).kept; // [0, 1]
 */
export function likelihoodCut(data: LikelihoodData, options?: CutOptions): { relative: Float64Array; kept: number[] } {
  const { cut, likelihood } = readOptions("likelihoodCut", options, cutChecks());
  checkFields("likelihoodCut", data, ["members", "actual", "classes", "logLikelihoods", "rows"]);
  const { logs, rows } = "logLikelihoods" in data ? readLogs(data) : measure(data);
  const best = logs.reduce((most, log) => Math.max(most, log), -Infinity);
  if (!Number.isFinite(best)) throw invalidInput(`The best log-likelihood must be finite, but is ${best}.`);
  const relative = logs.map((log) => Math.exp((log - best) / (likelihood === "per-row" ? rows : 1)));
  return { relative, kept: [...relative.keys()].filter((member) => relative[member] >= cut) };
}

interface Totals {
  readonly logs: Float64Array;
  readonly rows: number;
}

function readLogs(data: Extract<LikelihoodData, { rows: number }>): Totals {
  checkFields("likelihoodCut", data, ["logLikelihoods", "rows"]);
  const logs = toVector("logLikelihoods", data.logLikelihoods, undefined, "infinite");
  checkNotEmpty("logLikelihoods", logs.length);
  return { logs, rows: number({ above: 0 })(data.rows, "rows") };
}

function measure(data: Exclude<LikelihoodData, { rows: number }>): Totals {
  const named = data.classes === undefined ? undefined : toClasses("classes", data.classes);
  const members = readMembers(data.members, named?.length);
  const { rows, columns } = members[0];
  checkNotEmpty("members[0]", rows);
  const { codes } = encodeLabels("actual", data.actual, rows, named ?? Array.from({ length: columns }, (_, i) => i));
  const logs = Float64Array.from(members, ({ data: shares }, member) => {
    const stray = shares.findIndex((share) => share < 0 || share > 1);
    if (stray >= 0) {
      throw invalidInput(`members[${member}][${Math.floor(stray / columns)}] has ${shares[stray]}, not a probability.`);
    }
    return codes.reduce((total, code, row) => total + Math.log(shares[row * columns + code]), 0);
  });
  return { logs, rows };
}

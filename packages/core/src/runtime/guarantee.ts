/**
 * What a method promises.
 *
 * - `finite-sample`: the stated coverage or risk holds at every sample size.
 * - `asymptotic`: it holds in the limit of many rows or draws.
 * - `exact-bounds`: the bounds are the true extremes under the model.
 * - `outer-bounds`: the bounds enclose the true ones.
 * - `inner-bounds`: the bounds lie inside the true ones.
 * - `heuristic`: nothing is proved.
 */
export type GuaranteeKind =
  "finite-sample" | "asymptotic" | "exact-bounds" | "outer-bounds" | "inner-bounds" | "heuristic";

export interface Guarantee {
  readonly kind: GuaranteeKind;
  /** What must be true for the promise to hold, in a sentence. */
  readonly assumption: string;
}

/** The kind of answer a method gives. */
export type Task = "intervals" | "sets" | "regions" | "sequences" | "network" | "counts" | "decision" | "inference";

/** A method's entry in the registry. */
export interface Method {
  /** In kebab case, and unique within its task. */
  readonly name: string;
  readonly task: Task;
  readonly guarantee: Guarantee;
  /** What it does, in a line. */
  readonly summary: string;
}

export const EXCHANGEABLE: Guarantee = {
  kind: "finite-sample",
  assumption: "Calibration rows and new rows are exchangeable; coverage is an average over rows.",
};

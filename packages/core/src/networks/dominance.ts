/** Choosing one state from probability bounds (Ramoni and Sebastiani, "Robust Learning with Missing Data"). */

import { invalidOption } from "../runtime/errors.js";
import { count } from "../runtime/wording.js";

/** The lower and the upper probability. */
export type ProbabilityBounds = readonly [lower: number, upper: number];

/** The state whose lower bound is strictly above every other state's upper bound, or -1. */
export function stochasticallyDominant(bounds: readonly ProbabilityBounds[]): number {
  return bounds.findIndex(([lower], state) => bounds.every(([, upper], other) => other === state || lower > upper));
}

/** For each state, the point that lies its weight's share of the way from its lower to its upper bound. */
export function weakDominanceScores(bounds: readonly ProbabilityBounds[], weights?: readonly number[]): number[] {
  if (weights && weights.length !== bounds.length) {
    throw invalidOption(`weights has ${count(weights.length, "number")} for ${count(bounds.length, "state")}.`);
  }
  return bounds.map(([lower, upper], state) => lower + (weights?.[state] ?? 1 / bounds.length) * (upper - lower));
}

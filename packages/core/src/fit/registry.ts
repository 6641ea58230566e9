/** Every method that leeway has. The shared checks in test/ hold each one to the guarantee it declares. */

import { networkMethods } from "../networks/methods.js";
import type { GuaranteeKind, Method, Task } from "../runtime/guarantee.js";
import { CLUSTERED_SETS } from "./methods/clustered.js";
import { CREDAL_METHODS } from "./methods/credal.js";
import { CROSS_INTERVAL_METHODS, CROSS_SET_METHODS } from "./methods/cross.js";
import { decisionMethods } from "./methods/decisions.js";
import { countMethods } from "./methods/dempster.js";
import { LINEAR_METHODS } from "./methods/linear.js";
import { SPLIT_INTERVAL_METHODS, SPLIT_SET_METHODS } from "./methods/split.js";
import { STACKED_INTERVALS, STACKED_SETS } from "./methods/stacked.js";

// These are functions so that a bundler can drop the methods that an app cannot reach.

/** The methods of `fitIntervals`. The first is the default. */
export function intervalMethods() {
  return [
    STACKED_INTERVALS,
    // One list for each family.
    ...SPLIT_INTERVAL_METHODS,
    ...CROSS_INTERVAL_METHODS,
    ...LINEAR_METHODS,
  ];
}

/** The methods of `fitSets`. The first is the default. */
export function setMethods() {
  return [
    STACKED_SETS,
    // One list for each family.
    ...SPLIT_SET_METHODS,
    ...CROSS_SET_METHODS,
    CLUSTERED_SETS,
    ...CREDAL_METHODS,
  ];
}

/** Methods that are not fitted to a table. */
function otherMethods(): Method[] {
  return [
    // One list for each family.
    ...countMethods(),
    ...decisionMethods(),
    ...networkMethods(),
  ];
}

export interface MethodSummary {
  readonly name: string;
  readonly task: Task;
  readonly guarantee: GuaranteeKind;
  readonly assumption: string;
  readonly summary: string;
  /** The names of its own options. Absent if it cannot be fitted to a table. */
  readonly options?: readonly string[];
}

/** Lists every method with its task and guarantee. */
export function methods(): MethodSummary[] {
  const all: (Method & { options?(): object })[] = [...intervalMethods(), ...setMethods(), ...otherMethods()];
  return all.map(({ name, task, guarantee, summary, options }) => ({
    name,
    task,
    guarantee: guarantee.kind,
    assumption: guarantee.assumption,
    summary,
    options: options && Object.keys(options()),
  }));
}

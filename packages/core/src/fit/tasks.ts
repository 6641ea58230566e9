/** What differs between the tasks that a table can pose: the target, the methods and the metrics. */

import type { IntervalPrediction, SetPrediction } from "../conformal/predictor.js";
import type { ByGroup } from "../metrics/by-group.js";
import { type IntervalMetrics, intervalMetrics } from "../metrics/intervals.js";
import { type SetMetrics, setMetrics } from "../metrics/sets.js";
import { invalidInput, invalidOption } from "../runtime/errors.js";
import type { Task } from "../runtime/guarantee.js";
import { encodeLabels, type Label } from "../runtime/labels.js";
import type { Cells } from "../runtime/records.js";
import { take } from "../runtime/rows.js";
import { show } from "../runtime/wording.js";
import { readLabels, readNumbers } from "./columns.js";
import { intervalMethods, setMethods } from "./registry.js";
import type { IntervalTable, SetTable, Table, TableMethod } from "./table-method.js";

export interface TableTask<Data extends Table<unknown>, Prediction, Metrics> {
  readonly name: Task;
  /** The first is the default. */
  methods(): readonly TableMethod<Data, Prediction>[];
  /** The outcomes of the rows at `labeled`. It gets all rows, so that an error can name a row by its place. */
  readTarget(rows: readonly Cells[], targets: readonly string[], labeled: Uint32Array): Pick<Data, "y"> & Partial<Data>;
  measure(actual: Data["y"], prediction: Prediction, level: number, group?: readonly Label[]): ByGroup<Metrics>;
}

function onlyTarget(targets: readonly string[]): string {
  if (targets.length === 1) return targets[0];
  throw invalidOption(`Intervals and sets have one target, but ${targets.length} were given.`);
}

export const INTERVALS: TableTask<IntervalTable, IntervalPrediction, IntervalMetrics> = {
  name: "intervals",
  methods: intervalMethods,
  readTarget: (rows, targets, labeled) => ({ y: take(readNumbers(rows, onlyTarget(targets)), labeled) }),
  measure: (actual, { lower, upper }, level, group) => intervalMetrics({ actual, lower, upper, group }, { level }),
};

const MAX_CLASSES = 1000;

export const SETS: TableTask<SetTable, SetPrediction, SetMetrics> = {
  name: "sets",
  methods: setMethods,
  readTarget(rows, targets, labeled) {
    const y = take(readLabels(rows, onlyTarget(targets)), labeled);
    const { classes } = encodeLabels("target", y);
    if (classes.length > MAX_CLASSES || (classes.length > 20 && classes.length > y.length / 2)) {
      const found = `Column ${show(targets[0])} has ${classes.length} different labels in ${y.length} rows`;
      throw invalidInput(`${found}, too many to learn. If it holds measurements, ask for intervals.`);
    }
    return { y, classes };
  },
  measure: (actual, { set }, _, group) => setMetrics({ actual, set, group }),
};

/** A model fitted to three quarters of a table, and the rows that it has not seen. */

import type { IntervalPrediction, SetPrediction, TableModel } from "leeway";
import { holdOut } from "leeway/learners";
import type { Table } from "leeway/table";
import type { JobOptions, Runner } from "leeway/workers";

export type Answers = IntervalPrediction | SetPrediction;

export interface Study {
  readonly table: Table;
  readonly target: string;
  readonly model: TableModel<Answers>;
  /** Places in the table: first the rows that were held out, then those whose target is empty. */
  readonly unseen: readonly number[];
  /** The targets of the rows that were held out. */
  readonly actual: readonly (number | string)[];
}

const LEAST_ROWS = 20;

export async function fitStudy(
  pool: Runner,
  table: Table,
  { target, ignore, ...job }: JobOptions & { target: string; ignore: string[] },
): Promise<Study> {
  const { rows } = table;
  const known = [...rows.keys()].filter((row) => rows[row][target] !== null);
  const unknown = [...rows.keys()].filter((row) => rows[row][target] === null);
  if (known.length < LEAST_ROWS) {
    throw new Error(`The playground needs ${LEAST_ROWS} rows with a value for “${target}”, but has ${known.length}.`);
  }
  if (rows[known[0]][target] instanceof Date) throw new Error(`“${target}” holds dates. Pick numbers or labels.`);
  const { train, test } = holdOut(known.length, { share: 0.25 });
  const heldOut = Array.from(test, (i) => known[i]).sort((a, b) => a - b);
  const training = Array.from(train, (i) => rows[known[i]]);
  const categorical = table.categorical.filter((name) => name !== target && !ignore.includes(name));
  const options = { target, ignore, categorical, ...job };
  const model = table.categorical.includes(target)
    ? await pool.run("fitSets", training, { ...options, nonEmpty: true })
    : await pool.run("fitIntervals", training, options);
  const actual = heldOut.map((row) => rows[row][target] as number | string);
  return { table, target, model, unseen: [...heldOut, ...unknown], actual };
}

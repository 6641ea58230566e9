import type { IntervalPrediction, Predictor, SetPrediction } from "../conformal/predictor.js";
import { type LevelOptions, readLevel } from "../conformal/scores.js";
import { readLists } from "../credal/classifiers/lists.js";
import type { RegionPrediction } from "../regions/predictor.js";
import type { Warning } from "../runtime/errors.js";
import { type ExpectedColumn, type Schema, type SchemaColumn, toFeatures } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import type { Guarantee, Task } from "../runtime/guarantee.js";
import { type Row, toRecords } from "../runtime/records.js";
import { readGroups } from "./columns.js";

interface State<Prediction> {
  readonly task: Task;
  readonly method: string;
  readonly level: number;
  readonly targets: readonly string[];
  readonly group?: string;
  /** The values of `group` that were seen. */
  readonly groups?: readonly string[];
  readonly schema: Schema;
  readonly predictor: Predictor<Prediction>;
  readonly warnings: readonly Warning[];
}

/** A method fitted to a table. It predicts from records with the same columns. */
export class TableModel<Prediction> extends Fitted<State<Prediction>> {
  static readonly kind = "table-model";

  get task(): Task {
    return this.state.task;
  }

  get method(): string {
    return this.state.method;
  }

  get level(): number {
    return this.state.level;
  }

  /** The names of the predicted columns. */
  get targets(): string[] {
    return [...this.state.targets];
  }

  /** The columns that `predict` reads, with the categories that it knows. `readTable` takes this as its `columns`. */
  get columns(): ExpectedColumn[] {
    const { schema, group, groups } = this.state;
    const inputs = (schema.columns ?? []).filter(({ date }) => !date || date.part === "time");
    const hasGroup = group === undefined || inputs.some(({ name }) => name === group);
    const all: readonly SchemaColumn[] = hasGroup ? inputs : [...inputs, { name: group, labels: groups ?? [] }];
    return all.map(({ name, labels, date }) =>
      labels ? { name, type: "category", labels: [...labels] } : { name, type: date ? "date" : "number" },
    );
  }

  /** Whether its regions may have gaps, so that predictions come with `pieces`. */
  get hasPieces(): boolean {
    return this.state.predictor.hasPieces ?? false;
  }

  get guarantee(): Guarantee {
    return this.state.predictor.guarantee;
  }

  get warnings(): Warning[] {
    return [...this.state.warnings, ...this.state.predictor.warnings];
  }

  /** Columns match by name. Extra ones are ignored, and an unseen category counts as a gap. */
  predict(rows: readonly Row[], options?: LevelOptions): Prediction {
    const { schema, group, predictor } = this.state;
    const records = toRecords("rows", rows);
    const level = readLevel("predict", options, this.level);
    if (predictor.takesLists) return predictor.predict(readLists(records, schema).x, { level, records });
    return predictor.predict(toFeatures(schema, records, "rows"), { level, group: readGroups(records, group) });
  }
}

export type IntervalModel = TableModel<IntervalPrediction>;
export type SetModel = TableModel<SetPrediction>;
export type RegionModel = TableModel<RegionPrediction>;

import type { IntervalPrediction, Predictor, SetPrediction } from "../conformal/predictor.js";
import { type LevelOptions, readLevel } from "../conformal/scores.js";
import type { Warning } from "../runtime/errors.js";
import { type Schema, toFeatures } from "../runtime/features.js";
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

  /** The columns that `predict` reads. */
  get columns(): { name: string; type: "number" | "category" }[] {
    const { schema, group } = this.state;
    const inputs = schema.columns ?? [];
    const extra = group === undefined || inputs.some(({ name }) => name === group) ? [] : [{ name: group, labels: [] }];
    return [...inputs, ...extra].map(({ name, labels }) => ({ name, type: labels ? "category" : "number" }));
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
    return predictor.predict(toFeatures(schema, records, "rows"), { level, group: readGroups(records, group) });
  }
}

export type IntervalModel = TableModel<IntervalPrediction>;
export type SetModel = TableModel<SetPrediction>;

/** Turns any accepted form of inputs into the one matrix that learners see, the same way every time. */

import { checkNotEmpty, isList, type Matrix, type MatrixLike, toMatrix } from "./arrays.js";
import { type DatePart, datePartAt, isDateColumn, varyingParts } from "./calendar.js";
import { invalidInput } from "./errors.js";
import { compareLabels, isLabel, labelPositions } from "./labels.js";
import { checkShape } from "./limits.js";
import { integer, isObject, listOf } from "./options.js";
import {
  badCell,
  type Cells,
  cell,
  checkHasColumn,
  columnNames,
  isGap,
  isNumericColumn,
  numberAt,
  type Row,
  toRecords,
} from "./records.js";
import { show } from "./wording.js";

/** A learner's inputs. NaN is a gap, and a categorical column holds the codes 0, 1, 2 and so on. */
export interface Features extends Matrix {
  /** The number of categories of each column; 0 marks a numeric one. */
  readonly categories: Uint32Array;
}

/** A matrix, in which NaN and null are gaps, or records with numbers, text and gaps. */
export type FeaturesLike = MatrixLike | Features | ArrayLike<ArrayLike<number | null>> | readonly Row[];

export interface SchemaColumn {
  readonly name: string;
  /** A categorical column's labels, in code order. */
  readonly labels?: readonly string[];
  /** Present if the feature is a part of the dates in a column. */
  readonly date?: { readonly column: string; readonly part: DatePart };
  /** Whether a gap is an error. */
  readonly isRequired?: boolean;
}

/** What a model remembers of its training columns. Plain data, so it can be saved. */
export interface Schema {
  readonly categories: Uint32Array;
  /** Present if training used records. */
  readonly columns?: readonly SchemaColumn[];
}

/** A column as a model needs it; `model.columns` is a list of these. */
export interface ExpectedColumn {
  readonly name: string;
  readonly type: "number" | "category" | "date";
  /** The known categories. A cell that differs from one only in spaces or letter case is read as it. */
  readonly labels?: readonly string[];
}

function isRecords(x: unknown): boolean {
  return isList(x) && isObject(x[0]);
}

/** Reads training inputs, and learns the schema with which {@link toFeatures} reads later ones. */
export function learnFeatures(x: unknown, name = "x"): { features: Features; schema: Schema } {
  if (isRecords(x)) {
    const rows = toRecords(name, x);
    const schema = learnSchema(rows, columnNames(rows), []);
    return { features: encodeRecords(schema, rows), schema };
  }
  const matrix = toMatrix(name, x, undefined, "gaps");
  checkNotEmpty(name, matrix.rows);
  const given = isObject(x) ? x.categories : undefined;
  const counts = listOf(integer({ min: 0, max: 2 ** 24 }), new Array(matrix.columns).fill(0))(given, "categories");
  if (counts.length !== matrix.columns) throw invalidInput(`${name}.categories must have one entry for each column.`);
  const categories = Uint32Array.from(counts);
  return { features: { ...matrix, categories }, schema: { categories } };
}

/** Reads inputs for a fitted model. Records match by name, and an unseen category counts as a gap. */
export function toFeatures(schema: Schema, x: unknown, name = "x"): Features {
  if (isRecords(x)) return encodeRecords(schema, toRecords(name, x));
  const { data, rows, columns } = toMatrix(name, x, schema.categories.length, "gaps");
  return { data, rows, columns, categories: schema.categories };
}

/**
 * A column is categorical if it holds text or booleans, or is listed in `categorical`. A column of dates gives its
 * time, and adds its month, weekday and hour after all other columns if they vary.
 */
export function learnSchema(rows: readonly Cells[], names: readonly string[], categorical: readonly string[]): Schema {
  if (names.length === 0) throw invalidInput("There are no columns to learn from.");
  checkShape("The table", rows.length, names.length);
  const columns = names.map((name): SchemaColumn => {
    // Nothing is learned from a column without values, so whatever it holds later counts as a gap.
    if (rows.every((row) => isGap(cell(row, name)))) return { name, labels: [] };
    if (!categorical.includes(name) && isDateColumn(rows, name)) return { name, date: { column: name, part: "time" } };
    if (!categorical.includes(name) && isNumericColumn(rows, name)) return { name };
    const labels = new Set<string>();
    for (let i = 0; i < rows.length; i++) labels.add(categoryAt(rows, i, name));
    labels.delete("");
    return { name, labels: [...labels].sort(compareLabels) };
  });
  for (const { name: column } of columns.filter(({ date }) => date)) {
    for (const part of varyingParts(rows, column))
      columns.push({ name: `${column} (${part})`, date: { column, part } });
  }
  return { categories: Uint32Array.from(columns, ({ labels }) => labels?.length ?? 0), columns };
}

/** Categories are compared as text, so 4 and "4" are one category. A gap gives "". */
function categoryAt(rows: readonly Cells[], index: number, column: string): string {
  const value = cell(rows[index], column);
  if (isGap(value)) return "";
  if (value instanceof Date) return String(value.getTime());
  if (isLabel(value) || typeof value === "bigint") return String(value);
  throw badCell(rows, index, column, "not text, a finite number, a boolean or a date.");
}

function encodeRecords({ categories, columns }: Schema, rows: readonly Cells[]): Features {
  if (!columns) throw invalidInput("This model was fitted on arrays, so it needs arrays and not records.");
  const width = columns.length;
  checkShape("The table", rows.length, width);
  const data = new Float64Array(rows.length * width);
  const advice = "The model was fitted with it, so give it, as null where it is not known.";
  for (const { name, date } of columns) checkHasColumn(rows, date?.column ?? name, advice);
  const codes = columns.map(({ labels }) => labels && labelPositions(labels));
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < width; j++) {
      const { name, date, isRequired } = columns[j];
      let value: number;
      if (date) value = datePartAt(rows, i, date.column, date.part);
      else if (codes[j]) value = codes[j]?.get(categoryAt(rows, i, name)) ?? Number.NaN;
      else value = numberAt(rows, i, name);
      if (isRequired && Number.isNaN(value)) throw invalidInput(`Column ${show(name)} of row ${i + 1} needs a value.`);
      data[i * width + j] = value;
    }
  }
  return { data, rows: rows.length, columns: width, categories };
}

/** A matrix as inputs with no categorical column. */
export function asFeatures(matrix: Matrix): Features {
  return { ...matrix, categories: new Uint32Array(matrix.columns) };
}

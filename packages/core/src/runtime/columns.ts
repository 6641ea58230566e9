/** Columns that an option names, and models that see only those. */

import { invalidOption } from "./errors.js";
import type { Features, Schema } from "./features.js";
import { type Check, integer } from "./options.js";
import { take, takeColumns } from "./rows.js";
import { show, suggest } from "./wording.js";

/** A column's name in records, or its position in a matrix. */
export type ColumnKey = string | number;

export const columnKey: Check<ColumnKey> = (value, name) =>
  typeof value === "string" ? value : integer({ min: 0 })(value, name);

/** The position of a column among the features. `option` is where the user named it. */
export function findColumn({ categories, columns = [] }: Schema, key: ColumnKey, option: string): number {
  const names = columns.map(({ name }) => name);
  const position = typeof key === "number" ? key : names.indexOf(key);
  if (position >= 0 && position < categories.length) return position;
  const advice = names.length > 0 ? suggest(key, names) : `Give a position from 0 to ${categories.length - 1}.`;
  throw invalidOption(`${option} names ${show(key)}, which is not an input column. ${advice}`);
}

export function pickColumns(x: Features, positions: readonly number[]): Features {
  return { ...takeColumns(x, positions), categories: take(x.categories, positions) };
}

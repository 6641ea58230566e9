/** Reads the columns of a table that play a special part: targets, groups and subjects. */

import { isLabel, type Label } from "../runtime/labels.js";
import { badCell, type Cells, cell, checkHasColumn, isGap, numberAt } from "../runtime/records.js";

/** As text, so that 4 and "4" are one group. Rows with a gap form the group "". */
export function readGroups(rows: readonly Cells[], column: string | undefined): string[] | undefined {
  if (column === undefined) return undefined;
  checkHasColumn(rows, column);
  return rows.map((row) => {
    const value = cell(row, column);
    return isGap(value) ? "" : String(value instanceof Date ? value.getTime() : value);
  });
}

/** Gaps are NaN. */
export function readNumbers(rows: readonly Cells[], column: string): Float64Array {
  return Float64Array.from(rows, (_, index) => numberAt(rows, index, column));
}

/** Gaps are "". */
export function readLabels(rows: readonly Cells[], column: string): Label[] {
  return rows.map((row, index) => {
    const value = cell(row, column);
    if (isGap(value)) return "";
    if (isLabel(value)) return value;
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    throw badCell(rows, index, column, "not text, a finite number or a boolean.");
  });
}

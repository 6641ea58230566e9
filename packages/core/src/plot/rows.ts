/** The options of plots that draw a few rows of a batch, each in its own color. */

import { checkList, checkNotEmpty } from "../runtime/arrays.js";
import { type Check, integer, listOf } from "../runtime/options.js";
import { asText, checkDrawable, type Legend, type PlotOptions, seriesColor } from "./figure.js";

export interface RowOptions extends PlotOptions {
  /** The rows to draw; by default the first four. */
  rows?: readonly number[];
  /** A name for each row that is drawn. */
  labels?: readonly string[];
}

export function chosenRows(size: number): Check<readonly number[]> {
  return (value, name) => {
    const rows = listOf(integer({ min: 0, max: size - 1 }), [0, 1, 2, 3].slice(0, size))(value, name);
    checkNotEmpty(name, rows.length);
    checkDrawable(name, rows.length, 50);
    return rows;
  };
}

export function rowLegend(rows: readonly number[], labels: unknown = rows.map((row) => `Row ${row}`)): Legend {
  checkList("labels", labels, rows.length);
  return listOf(asText)(labels, "labels").map((label, i) => [label, seriesColor(i)]);
}

/** Selection takes complete numeric columns, so that each predictor has one slope and one verdict. */

import { toVector } from "../../runtime/arrays.js";
import type { ColumnKey } from "../../runtime/columns.js";
import { invalidInput } from "../../runtime/errors.js";
import { type Features, learnFeatures, type Schema } from "../../runtime/features.js";
import { show } from "../../runtime/wording.js";

export function predictorNames({ categories, columns }: Schema): ColumnKey[] {
  return Array.from(categories, (_, index) => columns?.[index].name ?? index);
}

export function checkComplete(x: Features, schema: Schema): Features {
  const name = (cell: number): string => show(predictorNames(schema)[cell % x.columns]);
  const categorical = x.categories.findIndex((count) => count > 0);
  if (categorical >= 0) {
    throw invalidInput(`Column ${name(categorical)} of x holds categories. Code them as columns of 0 and 1.`);
  }
  const gap = x.data.findIndex(Number.isNaN);
  if (gap >= 0) {
    throw invalidInput(`x[${Math.floor(gap / x.columns)}] has a gap in column ${name(gap)}. Fill it or drop the row.`);
  }
  return x;
}

export function readPredictors(x: unknown, y: unknown): { x: Features; y: Float64Array; schema: Schema } {
  const { features, schema } = learnFeatures(x);
  return { x: checkComplete(features, schema), y: toVector("y", y, features.rows), schema };
}

import { toMatrix, toVector } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { isObject } from "../runtime/options.js";
import { count as counted } from "../runtime/wording.js";
import type { Distribution, Samples } from "./distribution.js";

/** Reads any form of `Outcomes` for the given batch. */
export function toOutcomes(name: string, y: unknown, { rows, outputs }: Distribution): Samples {
  if (isObject(y) && "count" in y) {
    const [data, count] = [toVector(`${name}.data`, y.data), y.count as number];
    if (!Number.isInteger(count) || count < 1 || data.length !== rows * count * outputs) {
      throw invalidInput(
        `${name} must hold "count" outcomes of ${counted(outputs, "number")} for each of ${rows} rows.`,
      );
    }
    return { data, rows, count, outputs };
  }
  const matrix = toMatrix(name, y, outputs);
  if (matrix.rows !== rows) throw invalidInput(`${name} has ${counted(matrix.rows, "row")}, but must have ${rows}.`);
  return { data: matrix.data, rows, count: 1, outputs };
}

/** Where a cdf gives the chance of an outcome strictly below each of `y`. */
export function justBelow(y: Float64Array): Float64Array {
  return y.map((value) => value - Math.max(Math.abs(value) * Number.EPSILON, Number.MIN_VALUE));
}

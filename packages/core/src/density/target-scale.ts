/** The location and size of targets, so that estimators can work near 1 whatever the units. */

import type { Matrix } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { takeColumn } from "../runtime/rows.js";

/** For each output, the value that maps to 0 and the distance that maps to 1. */
export interface TargetScale {
  readonly origin: Float64Array;
  readonly unit: Float64Array;
}

function measure(
  y: Matrix,
  scaleOf: (values: Float64Array, least: number, span: number) => [number, number],
): TargetScale {
  const scales = Array.from({ length: y.columns }, (_, output) => {
    const values = takeColumn(y, output);
    const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    const name = y.columns === 1 ? "y" : `Column ${output} of y`;
    if (!(most - least > 1e-11 * Math.abs(most))) {
      throw invalidInput(`${name} is constant to 11 digits, so it has no density. Model it as a fixed value.`);
    }
    if (most - least > 1e150 || most - least < 1e-150) throw invalidInput(`${name} spans ${most - least}. Rescale it.`);
    return scaleOf(values, least, most - least);
  });
  return {
    origin: Float64Array.from(scales, ([origin]) => origin),
    unit: Float64Array.from(scales, ([, unit]) => unit),
  };
}

/** Maps the targets' range, widened on each side by the share `margin`, to [0, 1]. */
export function rangeScale(y: Matrix, margin: number): TargetScale {
  return measure(y, (_, least, span) => [least - margin * span, (1 + 2 * margin) * span]);
}

/** Maps the targets to mean 0 and variance 1. */
export function standardScale(y: Matrix): TargetScale {
  return measure(y, (values, least) => {
    const mean = least + values.reduce((total, value) => total + (value - least), 0) / values.length;
    return [mean, Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / values.length)];
  });
}

export function rescale(y: Matrix, { origin, unit }: TargetScale): Matrix {
  return { ...y, data: y.data.map((value, i) => (value - origin[i % y.columns]) / unit[i % y.columns]) };
}

/** Even steps from 0 to 1 in the first output's own units. Rounding never leaves a training target outside. */
export function evenGrid({ origin, unit }: TargetScale, points: number): Float64Array {
  const grid = new Float64Array(points).map((_, i) => origin[0] + (unit[0] * i) / (points - 1));
  grid[points - 1] += (Math.abs(origin[0]) + unit[0]) * Number.EPSILON;
  return grid;
}

import type { Matrix } from "../../runtime/arrays.js";
import type { Bounds } from "../../runtime/bounds.js";
import type { sequencesKernel } from "../../wasm/sequences.js";

export type SequenceExports = ReturnType<typeof sequencesKernel.instantiate>["exports"];

/** Row-major bounds with their shape. */
export function shaped({ lower, upper }: Bounds<Float64Array>, columns: number): Bounds<Matrix> {
  const rows = lower.length / columns;
  return { lower: { data: lower, rows, columns }, upper: { data: upper, rows, columns } };
}

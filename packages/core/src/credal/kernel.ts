import { type Call, call } from "../runtime/kernel.js";
import { credalKernel } from "../wasm/credal.js";
import type { Observations } from "./classifiers/lists.js";

export type CredalExports = ReturnType<typeof credalKernel.instantiate>["exports"];
export type RowsHandle = InstanceType<CredalExports["Rows"]>;

/** Runs `work` with the observations copied into the module. */
export function withRows<Result>(
  { x, cells, values }: Observations,
  work: (rows: RowsHandle, wasm: CredalExports, call: Call) => Result,
): Result {
  return call(credalKernel, (wasm, context) =>
    work(context.temporary(new wasm.Rows(x.data, x.categories, cells, values)), wasm, context),
  );
}

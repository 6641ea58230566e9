/** What the linear learners share: one fitted form, and one way into their module. */

import type { Warning } from "../../runtime/errors.js";
import { type FeaturesLike, type Schema, toFeatures } from "../../runtime/features.js";
import { Fitted } from "../../runtime/fitted.js";
import { call, type Kernel } from "../../runtime/kernel.js";
import { report } from "../../runtime/progress.js";
import { linearKernel } from "../../wasm/linear.js";
import type { Training } from "../learner.js";
import { type Polynomial, withProducts } from "./polynomial.js";

type Exports = typeof linearKernel extends Kernel<infer Found> ? Found : never;
type Listener = ((share: number) => void) | undefined;

/** In the data's own units, whether or not the fit standardized them. */
export interface Coefficients {
  /** One for each output. */
  readonly intercepts: Float64Array;
  /** Row-major: for each output, one for each entry of `columns`. */
  readonly slopes: Float64Array;
  /**
   * The input column behind each slope. A categorical column has one slope for each category, and a column that
   * had gaps has a second one, for being a gap. The products of a `degree` count as further columns, after the inputs.
   */
  readonly columns: Uint32Array;
}

export interface LinearState {
  readonly schema: Schema;
  readonly bytes: Uint8Array;
  readonly polynomial?: Polynomial;
  readonly warnings: readonly Warning[];
}

/** Runs one of the module's learners on the training rows. */
export function solve<Result>(
  { x, y, weight, schema, progress }: Training<Float64Array>,
  learn: (rows: InstanceType<Exports["Training"]>, listener: Listener) => Result,
): Result & { schema: Schema } {
  report(progress, 0);
  const result = call(linearKernel, (wasm, tools) =>
    learn(tools.temporary(new wasm.Training(x.data, x.categories, y, weight)), tools.progress(progress)),
  );
  report(progress, 1);
  return { ...result, schema };
}

export function unlessConverged(converged: boolean, advice: string): Warning[] {
  return converged ? [] : [{ code: "not-converged", message: `The fit stopped before it converged. ${advice}` }];
}

export abstract class LinearModel<Extra> extends Fitted<LinearState & Extra> {
  #open<Result>(work: (model: InstanceType<Exports["Linear"]>) => Result): Result {
    const { bytes } = this.state;
    return call(linearKernel, (wasm, { cached }) => work(cached(bytes, bytes.length, () => new wasm.Linear(bytes))));
  }

  protected evaluate<Result>(
    x: FeaturesLike,
    work: (model: InstanceType<Exports["Linear"]>, data: Float64Array) => Result,
  ): Result {
    const { data } = withProducts(toFeatures(this.state.schema, x), this.state.polynomial);
    return this.#open((model) => work(model, data));
  }

  get coefficients(): Coefficients {
    return this.#open((model) => model.coefficients());
  }

  get warnings(): readonly Warning[] {
    return this.state.warnings;
  }
}

/** What forests, single trees and AdaBoost have in common: trees that can be read one by one. */

import { type Matrix, NO_CODES, NO_NUMBERS } from "../../runtime/arrays.js";
import { type FeaturesLike, toFeatures } from "../../runtime/features.js";
import { Fitted } from "../../runtime/fitted.js";
import { call } from "../../runtime/kernel.js";
import type { CodedLabels } from "../../runtime/labels.js";
import { treesKernel } from "../../wasm/trees.js";
import type { Training } from "../learner.js";
import { kernelSettings, type Stored, type TreesExports } from "./stored.js";

type Decoded = InstanceType<TreesExports["DecodedForest"]>;

export interface StoredTrees extends Stored {
  /** The number of target columns, or of classes. */
  readonly outputs: number;
}

/** Row `i` falls in leaf `data[i * columns + t]` of tree `t`. Each tree numbers its leaves from 0. */
export interface Leaves {
  readonly data: Uint32Array;
  readonly rows: number;
  readonly columns: number;
}

export function fitTrees(
  method: "forest" | "tree" | "adaBoost",
  training: Training<Matrix | CodedLabels>,
  settings: object,
): StoredTrees {
  const { x, y, weight, schema } = training;
  const [values, codes, outputs] =
    "codes" in y ? [NO_NUMBERS, y.codes, y.classes.length] : [y.data, NO_CODES, y.columns];
  const options = kernelSettings(settings, training);
  const bytes = call(treesKernel, (wasm, { progress }) =>
    wasm.fitForest(method, x.data, x.categories, values, codes, outputs, weight, options, progress(training.progress)),
  );
  return { bytes, schema, outputs };
}

export abstract class TreeModel<Extra = unknown> extends Fitted<StoredTrees & Extra> {
  protected use<Result>(work: (model: Decoded) => Result): Result {
    const { bytes } = this.state;
    return call(treesKernel, (wasm, { cached }) =>
      work(cached(bytes, 2 * bytes.length, () => new wasm.DecodedForest(bytes))),
    );
  }

  protected evaluate<Result>(
    x: FeaturesLike,
    work: (model: Decoded, data: Float64Array, rows: number) => Result,
  ): Result {
    const { data, rows } = toFeatures(this.state.schema, x);
    return this.use((model) => work(model, data, rows));
  }

  /** One column for each output or class. */
  protected means(x: FeaturesLike, outOfBag = false): Matrix {
    const columns = this.state.outputs;
    return this.evaluate(x, (model, data, rows) => ({ data: model.predict(data, outOfBag), rows, columns }));
  }

  /** The leaf that each row falls in, with a column for each tree. */
  leaves(x: FeaturesLike): Leaves {
    return this.evaluate(x, (model, data, rows) => ({
      data: model.leaves(data),
      rows,
      columns: model.leafCounts().length,
    }));
  }

  /** The number of leaves of each tree. */
  get leafCounts(): Uint32Array {
    return this.use((model) => model.leafCounts());
  }

  get trees(): number {
    return this.leafCounts.length;
  }

  /** Each input column's share of the fall in impurity over all splits. All are 0 if nothing was split. */
  importance(): Float64Array {
    return this.use((model) => model.importance());
  }
}

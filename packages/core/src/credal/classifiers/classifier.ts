/** The fitted classifiers. They differ in what they say, and share one model format. */

import type { Matrix } from "../../runtime/arrays.js";
import type { Bounds } from "../../runtime/bounds.js";
import type { Warning } from "../../runtime/errors.js";
import { type FeaturesLike, type Schema, toFeatures } from "../../runtime/features.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { decodeLabels, decodeSets, type Label } from "../../runtime/labels.js";
import { type Check, number, optional, readOptions } from "../../runtime/options.js";
import { type CredalExports, type RowsHandle, withRows } from "../kernel.js";
import type { Coding } from "./discretizer.js";
import { type Observations, readLists, withoutLists } from "./lists.js";

export interface ClassifierState<L extends Label = Label> extends Coding {
  readonly schema: Schema;
  readonly classes: readonly L[];
  readonly takesLists: boolean;
  readonly guarantee: Guarantee;
  readonly warnings: readonly Warning[];
}

export interface RejectOptions {
  /**
   * The cost of not answering, where a wrong answer costs 1; above 0 and below 0.5. A single class gives way to
   * all classes unless its probability (for a credal classifier, its lower one) is at least `1 - rejectCost`.
   */
  rejectCost?: number;
}

export function rejectChecks(): { rejectCost: Check<number | undefined> } {
  return { rejectCost: optional(number({ above: 0, below: 0.5 })) };
}

/** One class set against another. */
export interface Comparison<L extends Label = Label> {
  readonly label: L;
  /** The class that `label` is compared with. */
  readonly rival: L;
  /** Whether `label` is more probable than `rival` under every distribution that the model leaves open. */
  readonly dominates: boolean;
  /**
   * Positive just if it dominates. For `naiveCredal` it is the log of the least ratio of the two posteriors, for
   * `credalAode` their least weighted difference, and otherwise one's lower probability less the other's upper one.
   */
  readonly margin: number;
}

/** Why a row got its set. `lower` and `upper` are probabilities in the order of `classes`. */
export interface Explanation<L extends Label = Label> extends Bounds<number[]> {
  readonly set: L[];
  /** Every ordered pair of classes. */
  readonly comparisons: Comparison<L>[];
}

type PredictorHandle = InstanceType<CredalExports["Predictor"]>;

abstract class CountingClassifier<L extends Label> extends Fitted<ClassifierState<L>> {
  get classes(): L[] {
    return [...this.state.classes];
  }

  get guarantee(): Guarantee {
    return this.state.guarantee;
  }

  get warnings(): Warning[] {
    return [...this.state.warnings];
  }

  /** One distribution a row, with a column for each of `classes`. A credal classifier gives a central one. */
  probabilities(x: FeaturesLike): Matrix {
    return this.perClass(this.ask(this.read(x), (model, rows) => model.probabilities(rows)));
  }

  protected read(x: FeaturesLike): Observations {
    const { schema, takesLists } = this.state;
    return takesLists ? readLists(x, schema) : withoutLists(toFeatures(schema, x));
  }

  protected ask<Result>(
    observations: Observations,
    work: (model: PredictorHandle, rows: RowsHandle) => Result,
  ): Result {
    const { bytes } = this.state;
    return withRows(observations, (rows, { Predictor }, { cached }) => {
      const model = cached(bytes, bytes.length, () => new Predictor(bytes));
      return work(model, rows);
    });
  }

  protected perClass(data: Float64Array): Matrix {
    const columns = this.state.classes.length;
    return { data, rows: data.length / columns, columns };
  }

  protected labelsOf(x: FeaturesLike): L[] {
    const codes = this.ask(this.read(x), (model, rows) => model.labels(rows));
    return decodeLabels(codes, this.state.classes);
  }

  protected setsOf(caller: string, x: FeaturesLike, options: unknown): L[][] {
    const { rejectCost } = readOptions(caller, options, rejectChecks());
    const sets = this.ask(this.read(x), (model, rows) => model.sets(rows, rejectCost));
    return decodeSets(sets, this.state.classes);
  }
}

/** A classifier with one prior, which always has one best class. */
export class PreciseClassifier<L extends Label = Label> extends CountingClassifier<L> {
  static readonly kind = "precise-classifier";

  /** The most probable class of each row. */
  predict(x: FeaturesLike): L[] {
    return this.labelsOf(x);
  }

  /** The most probable class alone, or all classes where it is rejected. */
  sets(x: FeaturesLike, options?: RejectOptions): L[][] {
    return this.setsOf("sets", x, options);
  }
}

/** A classifier that answers with several classes when its data cannot decide between them. */
export class CredalClassifier<L extends Label = Label> extends CountingClassifier<L> {
  static readonly kind: string = "credal-classifier";

  /** The classes left open for each row, in the order of `classes`. A set is never empty. */
  predict(x: FeaturesLike, options?: RejectOptions): L[][] {
    return this.setsOf("predict", x, options);
  }

  /** One class from each row's set, for when a set will not do. */
  bestGuess(x: FeaturesLike): L[] {
    return this.labelsOf(x);
  }

  /** The lower and upper probability of each class, with a column for each of `classes`. */
  bounds(x: FeaturesLike): Bounds<Matrix> {
    const { lower, upper } = this.ask(this.read(x), (model, rows) => model.bounds(rows));
    return { lower: this.perClass(lower), upper: this.perClass(upper) };
  }

  /** Each row's set, with the probability bounds and which classes fail to dominate which. */
  explain(x: FeaturesLike): Explanation<L>[] {
    const { classes } = this.state;
    const size = classes.length;
    const [margins, sets, { lower, upper }] = this.ask(
      this.read(x),
      (model, rows) => [model.margins(rows), model.sets(rows), model.bounds(rows)] as const,
    );
    return decodeSets(sets, classes).map((set, row) => {
      const compare = (label: L, i: number): Comparison<L>[] =>
        classes.flatMap((rival, j) => {
          const margin = margins[(row * size + i) * size + j];
          return i === j ? [] : [{ label, rival, dominates: margin > 0, margin }];
        });
      const ofRow = (values: Float64Array): number[] => Array.from(values.subarray(row * size, (row + 1) * size));
      return { set, lower: ofRow(lower), upper: ofRow(upper), comparisons: classes.flatMap(compare) };
    });
  }
}

import { type ClassifierFitOptions, readClassification } from "../../learners/learner.js";
import { invalidOption } from "../../runtime/errors.js";
import { type Features, type FeaturesLike, type Schema, toFeatures } from "../../runtime/features.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Label } from "../../runtime/labels.js";
import { type Check, integer, oneOf, optional, readOptions } from "../../runtime/options.js";
import { withRows } from "../kernel.js";
import { withoutLists } from "./lists.js";

/** How numeric columns become categories. Bins are learnt from the training rows alone. */
export interface BinningOptions {
  /**
   * - `"mdl"` cuts where the labels change, as often as pays (Fayyad and Irani). A column left whole is ignored.
   * - `"equal-frequency"` makes `bins` bins of about equal size.
   * - `"distinct"` makes each distinct number a category.
   *
   * The default is `"mdl"`, unless `bins` is given or the classifier says otherwise.
   */
  binning?: "mdl" | "equal-frequency" | "distinct";
  /** The number of equal-frequency bins; 4 by default. */
  bins?: number;
}

/** The form that Rust reads. */
export type Binning = "mdl" | "distinct" | { readonly "equal-frequency": number };

export function binningChecks(): { [Name in keyof BinningOptions & string]: Check<BinningOptions[Name]> } {
  return {
    binning: optional(oneOf(["mdl", "equal-frequency", "distinct"])),
    bins: optional(integer({ min: 2, max: 10_000 })),
  };
}

export function toBinning({ binning, bins }: BinningOptions, fallback: "mdl" | "equal-frequency" = "mdl"): Binning {
  const chosen = binning ?? (bins === undefined ? fallback : "equal-frequency");
  if (chosen === "equal-frequency") return { [chosen]: bins ?? 4 };
  if (bins !== undefined) throw invalidOption(`bins is for "equal-frequency" binning, but binning is "${chosen}".`);
  return chosen;
}

/** What Rust returns from fitting. */
export interface Coding {
  readonly bytes: Uint8Array;
  /** The number of codes of each column. */
  readonly levels: Uint32Array;
  /** Undefined for a column that was categorical already. */
  readonly cuts: readonly (Float64Array | undefined)[];
}

/** Bins learnt by {@link discretizer}. */
export class DiscretizerModel extends Fitted<Coding & { schema: Schema }> {
  static readonly kind = "discretizer";

  /** Each column's cuts in rising order, or null if it was categorical. A value equal to a cut goes below it. */
  get cuts(): (number[] | null)[] {
    return this.state.cuts.map((cuts) => (cuts ? Array.from(cuts) : null));
  }

  /** The rows as category codes. Gaps stay gaps. */
  transform(x: FeaturesLike): Features {
    const { schema, bytes, levels } = this.state;
    const features = toFeatures(schema, x);
    const data = withRows(withoutLists(features), (rows) => rows.binned(bytes));
    return { ...features, data, categories: levels.slice() };
  }
}

export interface Discretizer {
  fit(x: FeaturesLike, y: ArrayLike<Label>, options?: ClassifierFitOptions): DiscretizerModel;
}

/**
 * Learns to cut numeric columns into bins. The classifiers do this themselves; use it to see or share the bins.
 * @example
 * discretizer({ bins: 2 }).fit([1, 2, 3, 4], ["a", "a", "b", "b"]).cuts; // [[2.5]]
 */
export function discretizer(options?: BinningOptions): Discretizer {
  const binning = toBinning(readOptions("discretizer", options, binningChecks()));
  return {
    fit(x, y, fitOptions) {
      const { x: features, schema, y: labels, weight } = readClassification(x, y, fitOptions);
      const coding = withRows(withoutLists(features), (rows) =>
        rows.fitBins(labels.codes, labels.classes.length, weight, binning),
      );
      return new DiscretizerModel({ ...coding, schema });
    },
  };
}

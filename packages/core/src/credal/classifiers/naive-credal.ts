import { type ColumnKey, columnKey, findColumn } from "../../runtime/columns.js";
import type { Schema } from "../../runtime/features.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { type Check, listOf, number, optional, readOptions, type Settings } from "../../runtime/options.js";
import { CredalClassifier } from "./classifier.js";
import { type BinningOptions, binningChecks, toBinning } from "./discretizer.js";
import { PRIOR_COUNTS } from "./naive-bayes.js";
import { type CredalLearner, type Recipe, toLearner } from "./recipe.js";

/** Some columns; `true` is all of them and `false` is none. */
type Columns = readonly ColumnKey[] | boolean;

export interface NaiveCredalOptions extends BinningOptions {
  /** How many unseen rows the prior is worth. 1 by default; 2 is more cautious. */
  priorStrength?: number;
  /** The columns whose gaps have an unknown cause, and so could hide any value. Other gaps are missing at random. */
  notAtRandom?: Columns;
  /** Takes the place of `notAtRandom` for the training rows. */
  notAtRandomInTraining?: Columns;
  /** Takes the place of `notAtRandom` for new rows. */
  notAtRandomInPrediction?: Columns;
}

export const NAIVE_CREDAL: Guarantee = {
  kind: "exact-bounds",
  assumption:
    "Columns are independent given the class; a class is dropped just if another is more probable under every prior " +
    "and every completion of the gaps that are not at random. Past two classes, probability bounds are outer ones.",
};

export function naiveCredalChecks() {
  const columns: Check<Columns | undefined> = optional((value, name) =>
    typeof value === "boolean" ? value : listOf(columnKey)(value, name),
  );
  return {
    priorStrength: number(PRIOR_COUNTS, 1),
    notAtRandom: columns,
    notAtRandomInTraining: columns,
    notAtRandomInPrediction: columns,
    ...binningChecks(),
  };
}

export function naiveCredalRecipe(settings: Settings<ReturnType<typeof naiveCredalChecks>>): Recipe<CredalClassifier> {
  function positions(option: "notAtRandomInTraining" | "notAtRandomInPrediction", schema: Schema): number[] {
    const name = settings[option] === undefined ? "notAtRandom" : option;
    const columns = settings[name] ?? false;
    if (typeof columns === "boolean") return columns ? [...schema.categories.keys()] : [];
    return columns.map((wanted) => findColumn(schema, wanted, name));
  }
  return {
    model: CredalClassifier,
    guarantee: NAIVE_CREDAL,
    binning: toBinning(settings),
    gaps: "skip",
    takesLists: true,
    method: ({ schema }) => ({
      naiveCredal: {
        priorStrength: settings.priorStrength,
        doubtedInTraining: positions("notAtRandomInTraining", schema),
        doubtedInPrediction: positions("notAtRandomInPrediction", schema),
      },
    }),
  };
}

/**
 * The naive credal classifier 2 of Corani and Zaffalon: naive Bayes over all priors of a given strength, and over
 * all completions of gaps whose cause is unknown. It returns every class that no other beats under all of them.
 *
 * A cell of a record may be an array of the values it might have, in training and in new rows.
 * @example
 * const model = naiveCredal({ notAtRandom: ["income"] }).fit(applicants, outcomes);
 * model.predict([{ income: null, job: ["nurse", "teacher"] }]); // [["default", "repay"]]
 */
export function naiveCredal(options?: NaiveCredalOptions): CredalLearner {
  return toLearner(naiveCredalRecipe(readOptions("naiveCredal", options, naiveCredalChecks())));
}

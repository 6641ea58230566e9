/** The options that all boosting learners share. Checked settings go to Rust as `boosting::Settings`. */

import { integer, number, type OptionChecks, optional, seed } from "../../runtime/options.js";

export interface BoostingOptions {
  /**
   * The number of rounds. Left out, it is chosen by early stopping: up to 5,000 rows, five models each hold
   * out one fold and are averaged; beyond that, one model holds out a tenth of the rows.
   */
  trees?: number;
  /** The share of each tree's step that is taken; 0.1 by default. */
  learningRate?: number;
  /** The most leaves of a tree. By default from 4 to 63, growing with the rows, or as many as `depth` allows. */
  leaves?: number;
  /** The most splits between the root and a leaf; unlimited by default. */
  depth?: number;
  /** The fewest rows in a leaf, whatever their weights. By default from 3 to 20, and more for far quantiles. */
  leafSize?: number;
  /** The L2 penalty on leaf values, in rows of average weight; 1 by default. */
  penalty?: number;
  /** The share of rows that each round draws; 1 by default. */
  rowShare?: number;
  /** The share of columns that each tree draws; 1 by default. */
  columnShare?: number;
  /** Rounds without a new lowest held-out loss before boosting stops; 20 by default. Turns early stopping on. */
  patience?: number;
  /** The share of rows that a single model holds out. A share above 0 turns early stopping on. */
  validationShare?: number;
  seed?: number;
}

export function boostingChecks() {
  return {
    trees: optional(integer({ min: 1 })),
    learningRate: number({ above: 0, max: 1 }, 0.1),
    leaves: optional(integer({ min: 2, max: 2 ** 16 })),
    depth: optional(integer({ min: 1 })),
    leafSize: optional(integer({ min: 1 })),
    penalty: number({ min: 0, max: 1e12 }, 1),
    rowShare: number({ above: 0, max: 1 }, 1),
    columnShare: number({ above: 0, max: 1 }, 1),
    patience: optional(integer({ min: 1 })),
    validationShare: optional(number({ min: 0, below: 1 })),
    seed,
  } satisfies OptionChecks;
}

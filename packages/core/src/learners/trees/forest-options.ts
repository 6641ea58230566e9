/** The options that all forests share. Checked settings go to Rust as `forest::Settings`. */

import { boolean, integer, number, type OptionChecks, optional, type Settings, seed } from "../../runtime/options.js";

/** Each kind of forest documents its own defaults. */
export interface ForestOptions {
  /** The number of trees; 100 by default, or 200 in a distributional forest. */
  trees?: number;
  /** The fewest distinct rows that a leaf is grown on, whatever their weights. */
  leafSize?: number;
  /** The most splits between the root and a leaf; unlimited by default. */
  depth?: number;
  /** The share of columns tried at each split, rounded up. */
  columnShare?: number;
  /** How many rows each tree draws, as a share of all. */
  rowShare?: number;
  /** Whether rows are drawn with replacement. */
  bootstrap?: boolean;
  seed?: number;
}

export function forestChecks(defaults: { trees?: number; leafSize: number; rowShare?: number; bootstrap: boolean }) {
  return {
    trees: integer({ min: 1 }, defaults.trees ?? 100),
    leafSize: integer({ min: 1 }, defaults.leafSize),
    depth: optional(integer({ min: 1 })),
    columnShare: optional(number({ above: 0, max: 1 })),
    rowShare: number({ above: 0, max: 1 }, defaults.rowShare ?? 1),
    bootstrap: boolean(defaults.bootstrap),
    seed,
  } satisfies OptionChecks;
}

/** Settings for a table with `columns` inputs, of which `usual` are tried at a split unless the user chose a share. */
export function forestSettings(
  settings: Settings<ReturnType<typeof forestChecks>>,
  columns: number,
  usual: number,
): object {
  const tried = settings.columnShare === undefined ? usual : settings.columnShare * columns;
  // The allowance keeps a product such as 0.28 * 25 from being rounded up past 7.
  const triedColumns = Math.max(1, Math.ceil(tried - 1e-9));
  return { randomCuts: false, keepsMembers: false, honest: false, frequencies: 0, ...settings, triedColumns };
}

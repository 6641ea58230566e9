/** The ways in which files mark a gap. */

const ANYWHERE = /^(?:|\?|NA|N\/A|n\/a|null|NULL|NaN|nan|#N\/A|<NA>|\\N)$/;

/** These are words or signs that a column of labels may well use. */
const AMONG_VALUES =
  /^(?:na|n\/a|n\.a\.|nan|nat|null|none|nil|missing|[-–—.]{1,3}|#(?:div\/0|value|ref|num|null)!|#name\?)$/i;

export function isGapAmongLabels(text: string, marks?: readonly string[]): boolean {
  return marks ? text === "" || marks.includes(text) : ANYWHERE.test(text);
}

/** For columns of numbers and dates. */
export function isGapAmongValues(text: string, marks?: readonly string[]): boolean {
  return isGapAmongLabels(text, marks) || (!marks && AMONG_VALUES.test(text));
}

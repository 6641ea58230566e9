/** Labels and groups are values, never indices or object keys. */

import { checkList } from "./arrays.js";
import { invalidInput } from "./errors.js";
import { show, showList } from "./wording.js";

/** A class or a group. `2` and `"2"` are different labels. */
export type Label = string | number | boolean;

/** Labels as positions in a list of the distinct ones. */
export interface CodedLabels<L extends Label = Label> {
  readonly classes: readonly L[];
  readonly codes: Uint32Array;
}

export function isLabel(value: unknown): value is Label {
  return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

function checkLabel(name: string, index: number, value: unknown): asserts value is Label {
  if (!isLabel(value)) {
    throw invalidInput(`${name}[${index}] must be text, a number or a boolean, but is ${show(value)}.`);
  }
}

/** An order that depends on neither locale nor row order. */
export function compareLabels(a: Label, b: Label): number {
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A copy of a list of distinct labels. */
export function toClasses<L extends Label>(name: string, value: ArrayLike<L>): L[] {
  checkList(name, value);
  const seen = new Set<L>();
  for (let i = 0; i < value.length; i++) {
    checkLabel(name, i, value[i]);
    if (seen.has(value[i])) throw invalidInput(`${name}[${i}] repeats ${show(value[i])}. List each label once.`);
    seen.add(value[i]);
  }
  return [...seen];
}

/** Codes the labels against `classes`, or else against the distinct labels in sorted order. */
export function encodeLabels<L extends Label>(
  name: string,
  labels: ArrayLike<L>,
  length?: number,
  classes?: readonly L[],
): CodedLabels<L> {
  checkList(name, labels, length);
  const known = classes ?? distinctLabels(name, labels);
  const codes = lookUpLabels(name, labels, known);
  const unknown = codes.indexOf(known.length);
  if (unknown >= 0) {
    throw invalidInput(`${name}[${unknown}] is ${show(labels[unknown])}, which is not among ${showList(known)}.`);
  }
  return { classes: known, codes };
}

function distinctLabels<L extends Label>(name: string, labels: ArrayLike<L>): L[] {
  const distinct = new Set<L>();
  for (let i = 0; i < labels.length; i++) {
    checkLabel(name, i, labels[i]);
    distinct.add(labels[i]);
  }
  return [...distinct].sort(compareLabels);
}

let positionsOf: WeakMap<readonly Label[], Map<unknown, number>> | undefined;

/** Each label's position. Remembered for as long as the list lives, so the list must not change. */
export function labelPositions(known: readonly Label[]): ReadonlyMap<unknown, number> {
  positionsOf ??= new WeakMap();
  let positions = positionsOf.get(known);
  if (!positions) {
    positions = new Map(known.map((label, position) => [label, position]));
    positionsOf.set(known, positions);
  }
  return positions;
}

/** The position of each label in `known`, or `known.length` for one that is not there. */
export function lookUpLabels(name: string, labels: ArrayLike<unknown>, known: readonly Label[]): Uint32Array {
  const positions = labelPositions(known);
  const codes = new Uint32Array(labels.length);
  // In a long batch, small whole numbers are found several times faster in an array than in the map.
  const small = Array.from({ length: labels.length > 4096 ? 256 : 0 }, (_, label) => positions.get(label));
  for (let i = 0; i < labels.length; i++) {
    const label = labels[i];
    const isSmall = typeof label === "number" && label < small.length && (label & 255) === label;
    const position = isSmall ? small[label & 255] : positions.get(label);
    if (position === undefined) checkLabel(name, i, labels[i]);
    codes[i] = position ?? known.length;
  }
  return codes;
}

export function decodeLabels<L extends Label>(codes: ArrayLike<number>, classes: readonly L[]): L[] {
  return Array.from(codes, (code) => classes[code]);
}

/** Sets in compressed rows: row `i` holds the codes `labels[starts[i]]` up to `labels[starts[i + 1]]`. */
export function decodeSets<L extends Label>(
  { labels, starts }: { labels: Uint32Array; starts: Uint32Array },
  classes: readonly L[],
): L[][] {
  return Array.from({ length: starts.length - 1 }, (_, row) => {
    const set = new Array<L>(starts[row + 1] - starts[row]);
    for (let i = 0; i < set.length; i++) set[i] = classes[labels[starts[row] + i]];
    return set;
  });
}

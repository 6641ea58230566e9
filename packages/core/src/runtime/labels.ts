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
    const label = labels[unknown];
    const isOtherType = known.length > 0 && known.every((other) => typeof other !== typeof label);
    const advice = isOtherType ? ` Labels are matched by value and type, so give each as a ${typeof known[0]}.` : "";
    throw invalidInput(`${name}[${unknown}] is ${show(label)}, which is not among ${showList(known)}.${advice}`);
  }
  return { classes: known, codes };
}

/** Such labels are common, and an array finds them several times faster than a set or a map. */
function isByte(label: unknown): label is number {
  return typeof label === "number" && (label & 255) === label;
}

function distinctLabels<L extends Label>(name: string, labels: ArrayLike<L>): L[] {
  const distinct = new Set<L>();
  const isSeen = new Uint8Array(256);
  for (let i = 0; i < labels.length; i++) {
    const label = labels[i];
    if (isByte(label)) {
      if (isSeen[label & 255]) continue;
      isSeen[label] = 1;
    }
    checkLabel(name, i, label);
    distinct.add(label);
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

/**
 * The position of each label in `known`, or `known.length` for one that is not there. Given `codes`, it fills them
 * from the label at `start` on.
 */
export function lookUpLabels(
  name: string,
  labels: ArrayLike<unknown>,
  known: readonly Label[],
  codes: Uint32Array = new Uint32Array(labels.length),
  start = 0,
): Uint32Array {
  const positions = labelPositions(known);
  for (let i = codes.length > 4096 ? lookUpBytes(labels, known, codes, start) : 0; i < codes.length; i++) {
    const position = positions.get(labels[start + i]);
    if (position === undefined) checkLabel(name, start + i, labels[start + i]);
    codes[i] = position ?? known.length;
  }
  return codes;
}

/** Fills `codes` for as long as the labels are bytes, and returns how many that is. */
function lookUpBytes(labels: ArrayLike<unknown>, known: readonly Label[], codes: Uint32Array, start: number): number {
  if (!isByte(labels[start]) || known.length > codes.length) return 0;
  const table = new Uint32Array(256).fill(known.length);
  for (const [position, label] of known.entries()) if (isByte(label)) table[label & 255] = position;
  for (let i = 0, count = codes.length; i < count; i++) {
    const label = labels[start + i];
    if (!isByte(label)) return i;
    codes[i] = table[label & 255];
  }
  return codes.length;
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

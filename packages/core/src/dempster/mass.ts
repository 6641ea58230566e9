/** Mass functions on a finite frame of possibilities (Shafer, "A Mathematical Theory of Evidence"). */

import { checkList } from "../runtime/arrays.js";
import { damaged, invalidInput } from "../runtime/errors.js";
import { Fitted } from "../runtime/fitted.js";
import { call } from "../runtime/kernel.js";
import { decodeSets, encodeLabels, type Label, toClasses } from "../runtime/labels.js";
import { checkFields, readOptions } from "../runtime/options.js";
import { show } from "../runtime/wording.js";
import { dempsterKernel } from "../wasm/dempster.js";
import { checkAddsUpToOne, total } from "./categories.js";

/** Evidence of weight `mass` that the truth is in `set`, which says nothing about where in it. */
export interface FocalSet<L extends Label = Label> {
  readonly set: readonly L[];
  readonly mass: number;
}

/** Focal set `i` holds the frame's elements `labels[starts[i]]` up to `labels[starts[i + 1]]`. */
interface State<L extends Label> {
  readonly frame: readonly L[];
  readonly labels: Uint32Array;
  readonly starts: Uint32Array;
  readonly masses: Float64Array;
  readonly conflict: number;
}

export class MassFunction<L extends Label = Label> extends Fitted<State<L>> {
  static readonly kind = "mass-function";
  /** All the possibilities. */
  readonly frame: readonly L[] = [...this.state.frame];
  /** The mass that all the combinations behind this one put on the empty set; 0 for a single source. */
  readonly conflict: number = this.state.conflict;

  constructor(state: State<L>) {
    super(state);
    const { labels, starts } = state;
    if (starts.some((start, i) => start > (starts[i + 1] ?? labels.length))) throw damaged("its sets overlap");
  }

  /** The sets that have mass. */
  focalSets(): FocalSet<L>[] {
    return decodeSets(this.state, this.state.frame).map((set, i) => ({ set, mass: this.state.masses[i] }));
  }

  /** The mass on exactly this set. */
  mass(set: readonly L[]): number {
    return this.#massWhere(set, (shared, size, asked) => shared === size && size === asked);
  }

  /** The mass that must be in the set: its lower probability. */
  belief(set: readonly L[]): number {
    return this.#massWhere(set, (shared, size) => shared === size);
  }

  /** The mass that could be in the set: its upper probability. */
  plausibility(set: readonly L[]): number {
    return this.#massWhere(set, (shared) => shared > 0);
  }

  /** Probabilities to bet on, which share each mass equally among its set. In the order of `frame`. */
  pignistic(): Float64Array {
    const { frame, labels, starts, masses } = this.state;
    const probabilities = new Float64Array(frame.length);
    for (const [i, mass] of masses.entries()) {
      for (let j = starts[i]; j < starts[i + 1]; j++) probabilities[labels[j]] += mass / (starts[i + 1] - starts[i]);
    }
    return probabilities;
  }

  /**
   * Dempster's rule, for independent sources. The result's frame is the union of theirs. Read its `conflict`: near 1,
   * the answer rests on the little that the sources agree on, and at 1 there is none, which is an error.
   */
  combine<Other extends Label>(...others: MassFunction<Other>[]): MassFunction<L | Other> {
    let combined: State<L | Other> = this.state;
    for (const other of others) {
      if (!(other instanceof MassFunction)) {
        throw invalidInput(`combine takes results of massFunction(), but got ${show(other)}.`);
      }
      combined = combinePair<L | Other>(combined, other.state);
    }
    return new MassFunction(combined);
  }

  #massWhere(set: readonly L[], counts: (shared: number, size: number, asked: number) => boolean): number {
    const { frame, labels, starts, masses } = this.state;
    const asked = new Set(encodeLabels("set", set, undefined, frame).codes);
    let sum = 0;
    for (const [i, mass] of masses.entries()) {
      let shared = 0;
      for (let j = starts[i]; j < starts[i + 1]; j++) shared += Number(asked.has(labels[j]));
      if (counts(shared, starts[i + 1] - starts[i], asked.size)) sum += mass;
    }
    return Math.min(1, sum);
  }
}

function combinePair<L extends Label>(first: State<L>, second: State<L>): State<L> {
  const frame = [...new Set([...first.frame, ...second.frame])];
  const { codes } = encodeLabels("frame", second.frame, undefined, frame);
  const relabeled = second.labels.map((label) => codes[label]);
  const result = call(dempsterKernel, (wasm, { temporary }) => {
    const other = temporary(new wasm.FocalSets(relabeled, second.starts, second.masses));
    return temporary(new wasm.FocalSets(first.labels, first.starts, first.masses)).combine(other, frame.length);
  });
  const either = (a: number, b: number): number => a + b - a * b;
  return { ...result, frame, conflict: either(either(first.conflict, second.conflict), result.conflict) };
}

/**
 * A body of evidence, as masses on sets that add up to 1. The frame is by default all that the sets mention.
 *
 * @example
 * const witness = massFunction([{ set: ["a"], mass: 0.6 }, { set: ["a", "b"], mass: 0.4 }]);
 * witness.belief(["a"]); // 0.6
 * witness.plausibility(["b"]); // 0.4
 */
export function massFunction<L extends Label>(
  focalSets: readonly FocalSet<L>[],
  options?: { frame?: readonly L[] },
): MassFunction<L> {
  const settings = readOptions("massFunction", options, {
    frame: (value, name) => (value === undefined ? undefined : toClasses(name, value as readonly L[])),
  });
  checkList("focalSets", focalSets);
  const sets = Array.from(focalSets, readFocalSet);
  const sum = total(focalSets.map(({ mass }) => mass));
  checkAddsUpToOne("The masses", sum);
  const frame = settings.frame ?? [...new Set(sets.flat())];

  const merged = new Map<string, { codes: number[]; mass: number }>();
  for (const [i, set] of sets.entries()) {
    const codes = [...encodeLabels(`focalSets[${i}].set`, set, undefined, frame).codes.sort()];
    const mass = focalSets[i].mass / sum + (merged.get(codes.join())?.mass ?? 0);
    if (mass > 0) merged.set(codes.join(), { codes, mass });
  }
  const distinct = [...merged.values()];
  const starts = new Uint32Array(distinct.length + 1);
  for (const [i, { codes }] of distinct.entries()) starts[i + 1] = starts[i] + codes.length;
  const labels = Uint32Array.from(distinct.flatMap(({ codes }) => codes));
  return new MassFunction({
    frame,
    labels,
    starts,
    masses: Float64Array.from(distinct, ({ mass }) => mass),
    conflict: 0,
  });
}

function readFocalSet<L extends Label>(focalSet: FocalSet<L>, index: number): L[] {
  const name = `focalSets[${index}]`;
  checkFields(name, focalSet, ["set", "mass"]);
  const { set, mass } = focalSet;
  if (!Number.isFinite(mass) || mass < 0)
    throw invalidInput(`${name}.mass must be zero or more, but is ${show(mass)}.`);
  const members = toClasses(`${name}.set`, set);
  if (members.length > 0 || mass === 0) return members;
  throw invalidInput(`${name}.set is empty. Put the mass that you cannot place on the whole frame.`);
}

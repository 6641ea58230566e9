import {
  checkNotEmpty,
  type Matrix,
  type MatrixLike,
  toCheckedVector,
  toMatrix,
  toVector,
  type VectorLike,
} from "../runtime/arrays.js";
import type { Bounds } from "../runtime/bounds.js";
import { invalidInput, LeewayError } from "../runtime/errors.js";
import { Fitted } from "../runtime/fitted.js";
import { call } from "../runtime/kernel.js";
import { type Check, checkFields, integer, number, oneOf, readOptions } from "../runtime/options.js";
import { inRows } from "../runtime/rows.js";
import { count } from "../runtime/wording.js";
import { credalKernel } from "../wasm/credal.js";
import { type CountModel, type CountModelOptions, countModelChecks, toCountModel } from "./count-model.js";
import type { CredalExports } from "./kernel.js";

/** Bounds for each state, distributions to mix, or counts of past outcomes. */
export type CredalSetData =
  { lower: VectorLike; upper: VectorLike } | { vertices: MatrixLike } | { counts: VectorLike };

/** In nats, with a distribution that reaches each end. */
export interface EntropyRange extends Bounds {
  /** A distribution of least entropy in the set. */
  readonly lowerAt: Float64Array;
  /** The one of greatest entropy. */
  readonly upperAt: Float64Array;
}

/**
 * - `interval-dominance` drops an action whose best expectation is below another's worst.
 * - `maximality` drops an action if one other action is better under every distribution.
 * - `e-admissibility` keeps the actions that are best under some distribution.
 * - `maximin` keeps the actions whose worst expectation is greatest.
 */
export type DecisionRule = "interval-dominance" | "maximality" | "e-admissibility" | "maximin";

export interface DecisionOptions {
  /** `"maximality"` by default. */
  rule?: DecisionRule;
  /** A row for each action and a column for each state. By default the actions are guesses of the state. */
  utilities?: MatrixLike;
}

type Shape = Bounds<Float64Array> | { vertices: Matrix } | { counts: Float64Array; model: CountModel };
type Handle = ReturnType<CredalExports["Distributions"]["within"]>;

const MOST_ACTIONS = 1000;
const MOST_NUMBERS = 2 ** 25;

export function decisionRule(): Check<DecisionRule> {
  return oneOf(["interval-dominance", "maximality", "e-admissibility", "maximin"], "maximality");
}

function checkActions(actions: number): void {
  if (actions > MOST_ACTIONS) {
    throw new LeewayError("too-large", `A decision compares at most ${MOST_ACTIONS} actions, but got ${actions}.`);
  }
}

/** The utilities of guessing each state: 1 if right, and 0 if wrong. */
export function guesses(states: number): Float64Array {
  checkActions(states);
  return Float64Array.from({ length: states ** 2 }, (_, i) => +(i % (states + 1) === 0));
}

function withSet<Result>(shape: Shape, work: (set: Handle) => Result): Result {
  return call(credalKernel, ({ Distributions }, { temporary }) => {
    if ("counts" in shape) return work(temporary(Distributions.after(shape.counts, shape.model)));
    if ("vertices" in shape) return work(temporary(Distributions.between(shape.vertices.data, shape.vertices.columns)));
    return work(temporary(Distributions.within(shape.lower, shape.upper)));
  });
}

/** A convex set of distributions over the states 0, 1, 2 and so on. Made by {@link credalSet}. */
export class CredalSet extends Fitted<{ shape: Shape; states: number }> {
  static readonly kind = "credal-set";

  /** The number of states. */
  get states(): number {
    return this.state.states;
  }

  /** The least and greatest probability of each state. They can be tighter than the bounds that were given. */
  bounds(): Bounds<Float64Array> {
    return withSet(this.state.shape, (set) => set.bounds());
  }

  /** The extreme distributions. More than `limit` (100,000 by default) is a `too-large` error. */
  vertices(options?: { limit?: number }): number[][] {
    const { limit } = readOptions("vertices", options, { limit: integer({ min: 1 }, 100_000) });
    const columns = this.states;
    const data = withSet(this.state.shape, (set) => set.vertices(Math.min(limit, Math.ceil(MOST_NUMBERS / columns))));
    return inRows(data, columns);
  }

  /** The least and greatest expectation of a quantity that has one value for each state. */
  expectation(values: VectorLike): Bounds {
    const checked = this.#perState("values", values);
    return withSet(this.state.shape, (set) => set.expectation(checked));
  }

  /** The least and greatest probability that one of `states` occurs. */
  probability(states: VectorLike): Bounds {
    const isState = (state: number): boolean => Number.isInteger(state) && state >= 0 && state < this.states;
    const indicator = new Float64Array(this.states);
    for (const state of toCheckedVector("states", states, undefined, `an index below ${this.states}`, isState)) {
      indicator[state] = 1;
    }
    return this.expectation(indicator);
  }

  /** The least and greatest entropy, often read as aleatoric and total uncertainty. */
  entropy(): EntropyRange {
    return withSet(this.state.shape, (set) => set.entropy());
  }

  /** Whether some member is within `tolerance` (1e-9 by default) of `distribution` in every state. */
  contains(distribution: VectorLike, options?: { tolerance?: number }): boolean {
    const { tolerance } = readOptions("contains", options, { tolerance: number({ min: 0, max: 1 }, 1e-9) });
    const point = this.#perState("distribution", distribution);
    return withSet(this.state.shape, (set) => set.contains(point, tolerance));
  }

  /** One distribution to stand for the set: the same share of the way through each state's bounds. */
  intersectionProbability(): Float64Array {
    return withSet(this.state.shape, (set) => set.intersectionProbability());
  }

  /** The indices of the actions that a decision rule keeps. Never empty, and ties are all kept. */
  decide(options?: DecisionOptions): number[] {
    const { rule, utilities } = readOptions("decide", options, {
      rule: decisionRule(),
      utilities: (value, name) => (value === undefined ? undefined : toMatrix(name, value, this.states)),
    });
    const actions = utilities?.rows ?? this.states;
    checkNotEmpty("utilities", actions);
    checkActions(actions);
    const data = utilities?.data ?? guesses(actions);
    return Array.from(withSet(this.state.shape, (set) => set.decide(rule, data)));
  }

  #perState(name: string, values: VectorLike): Float64Array {
    const vector = toVector(name, values);
    if (vector.length === this.states) return vector;
    throw invalidInput(`${name} has ${count(vector.length, "entry", "entries")} for ${count(this.states, "state")}.`);
  }
}

/**
 * A set of distributions over a few states: all those within bounds, all mixtures of some vertices, or all
 * that counts of past outcomes leave open. The options apply only to counts.
 *
 * @example
 * const set = credalSet({ lower: [0.1, 0.1, 0.5], upper: [0.4, 0.4, 0.5] });
 * set.probability([0, 1]); // { lower: 0.5, upper: 0.5 }
 * set.decide(); // [2]
 */
export function credalSet(data: CredalSetData, options?: CountModelOptions): CredalSet {
  checkFields("credalSet", data, ["lower", "upper", "vertices", "counts"]);
  const shape = readShape(data, options);
  return new CredalSet({ shape, states: withSet(shape, (set) => set.bounds()).lower.length });
}

function readShape({ lower, upper, vertices, counts }: Record<string, unknown>, options: unknown): Shape {
  if ([lower ?? upper, vertices, counts].filter((given) => given !== undefined).length !== 1) {
    throw invalidInput("credalSet takes one of { lower, upper }, { vertices } and { counts }.");
  }
  if (counts !== undefined) {
    return readCounts(counts, toCountModel(readOptions("credalSet", options, countModelChecks())));
  }
  readOptions("credalSet without counts", options, {});
  if (vertices === undefined)
    return { lower: toVector("lower", lower).slice(), upper: toVector("upper", upper).slice() };
  const matrix = toMatrix("vertices", vertices);
  return { vertices: { ...matrix, data: matrix.data.slice() } };
}

function readCounts(given: unknown, model: CountModel): Shape {
  const isOrdinal = model === "ordinal-npi";
  const isCount = (value: number): boolean => value >= 0 && value <= 1e15 && (!isOrdinal || Number.isInteger(value));
  const expected = `a ${isOrdinal ? "whole " : ""}number from 0 to 1e15`;
  const counts = toCheckedVector("counts", given, undefined, expected, isCount).slice();
  if (counts.length === 0) throw invalidInput("counts is empty. Give one for each state.");
  if (!isOrdinal && model.dirichlet === 0 && counts.every((value) => value === 0)) {
    throw invalidInput("Every count is 0, so priorStrength must be above 0.");
  }
  return { counts, model };
}

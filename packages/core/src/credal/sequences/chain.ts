import { type Matrix, type MatrixLike, toMatrix, toVector, type VectorLike } from "../../runtime/arrays.js";
import type { Bounds } from "../../runtime/bounds.js";
import { invalidInput, invalidOption, LeewayError, type Warning } from "../../runtime/errors.js";
import { Fitted } from "../../runtime/fitted.js";
import { call } from "../../runtime/kernel.js";
import { type Check, checkFields, integer, number, oneOf, optional, readOptions } from "../../runtime/options.js";
import { count } from "../../runtime/wording.js";
import { sequencesKernel } from "../../wasm/sequences.js";
import { type SequenceExports, shaped } from "./kernel.js";

/** How counts of transitions become probability intervals. Give at most one. */
export interface ImprecisionOptions {
  /** How many unseen transitions the imprecise Dirichlet model's prior is worth. At 0 the chain is precise. */
  priorStrength?: number;
  /** Mixes the relative frequencies with this share of any distribution, however many the counts are. */
  contamination?: number;
}

export interface BoundingOptions {
  /**
   * `"state-bounds"`, the default, ranges over all distributions within the stationary bounds of the states.
   * `"direct"` takes the limit of the operators on the values themselves: exact, and never wider.
   */
  bounding?: "state-bounds" | "direct";
}

/** Long-run bounds, with a warning if the chain mixes too slowly for them to settle. */
export interface LongRunBounds<Value = Float64Array> extends Bounds<Value> {
  readonly warnings: Warning[];
}

/** Square matrices with a row for each state that is left. Without `initial`, nothing is known of the first state. */
export type ChainData =
  { lower: MatrixLike; upper: MatrixLike; initial?: Bounds<VectorLike> } | { counts: MatrixLike; initial?: VectorLike };

/** The form that Rust reads. */
export type Imprecision = { readonly priorStrength: number } | { readonly contamination: number };
/** The arrays have a row for each state, and a last row for the initial distribution. */
type Definition = Bounds<Float64Array> | { readonly counts: Float64Array; readonly imprecision: Imprecision };
type Handle = ReturnType<SequenceExports["MarkovChain"]["within"]>;

export const MOST_STATES = 64;
const MOST_STEPS = 100_000;

export function imprecisionChecks(): Record<keyof ImprecisionOptions, Check<number | undefined>> {
  return {
    priorStrength: optional(number({ min: 0, max: 1e9 })),
    contamination: optional(number({ min: 0, max: 1 })),
  };
}

export function toImprecision({ priorStrength, contamination }: ImprecisionOptions, strength: number): Imprecision {
  if (contamination === undefined) return { priorStrength: priorStrength ?? strength };
  if (priorStrength !== undefined) throw invalidOption("Give priorStrength or contamination, not both.");
  return { contamination };
}

export function boundingChecks(): { bounding: Check<NonNullable<BoundingOptions["bounding"]>> } {
  return { bounding: oneOf(["state-bounds", "direct"], "state-bounds") };
}

export function mixingWarnings(converged: boolean): Warning[] {
  const message =
    "Long-run bounds did not settle: a chain is periodic or mixes very slowly. Allow it more imprecision.";
  return converged ? [] : [{ code: "not-converged", message }];
}

function withChain<Result>(definition: Definition, states: number, work: (chain: Handle) => Result): Result {
  return call(sequencesKernel, ({ MarkovChain }, { temporary }) =>
    "counts" in definition
      ? work(temporary(MarkovChain.after(definition.counts, states, definition.imprecision)))
      : work(temporary(MarkovChain.within(definition.lower, definition.upper, states))),
  );
}

/** A Markov chain over the states 0, 1, 2 and so on. Made by {@link impreciseChain}. */
export class ImpreciseChain extends Fitted<{ definition: Definition; states: number }> {
  static readonly kind = "imprecise-chain";

  get states(): number {
    return this.state.states;
  }

  /** The probability of moving from a row's state to a column's. The bounds can be tighter than those given. */
  transitions(): Bounds<Matrix> {
    return shaped(this.#bounds(0, -this.states), this.states);
  }

  /** The probability of each first state. */
  initial(): Bounds<Float64Array> {
    return this.#bounds(-this.states);
  }

  /** For each starting state, the expectation of `values` at the state reached after `steps` (1 by default). */
  expectation(values: VectorLike, options?: { steps?: number }): Bounds<Float64Array> {
    const { steps } = readOptions("expectation", options, { steps: integer({ min: 0, max: MOST_STEPS }, 1) });
    const checked = toVector("values", values, this.states);
    return this.#ask((chain) => chain.expectation(checked, steps));
  }

  /** The long-run probability of each state. */
  stationary(): LongRunBounds {
    const { converged, ...bounds } = this.#ask((chain) => chain.stationary());
    return { ...bounds, warnings: mixingWarnings(converged) };
  }

  /** The long-run mean of each column of `values`, which has a row for each state. */
  longRunMean(values: MatrixLike, options?: BoundingOptions): LongRunBounds {
    const { bounding } = readOptions("longRunMean", options, boundingChecks());
    const { data, rows, columns } = toMatrix("values", values);
    if (rows !== this.states)
      throw invalidInput(`values has ${count(rows, "row")} for ${count(this.states, "state")}.`);
    const { converged, ...bounds } = this.#ask((chain) => chain.means(data, columns, bounding));
    return { ...bounds, warnings: mixingWarnings(converged) };
  }

  #bounds(start: number, end?: number): Bounds<Float64Array> {
    const { lower, upper } = this.#ask((chain) => chain.bounds());
    return { lower: lower.slice(start, end), upper: upper.slice(start, end) };
  }

  #ask<Result>(work: (chain: Handle) => Result): Result {
    return withChain(this.state.definition, this.states, work);
  }
}

/**
 * A Markov chain whose probabilities lie within intervals and may differ at every step, from the intervals or from
 * counts of transitions. The options apply only to counts, and `priorStrength` is 1 by default.
 * @example
 * impreciseChain({ counts: [[6, 2], [3, 4]] }).stationary(); // state 1 has the bounds 4/13 and 8/17
 */
export function impreciseChain(data: ChainData, options?: ImprecisionOptions): ImpreciseChain {
  checkFields("impreciseChain", data, ["lower", "upper", "counts", "initial"]);
  const definition = readDefinition(data, options);
  const states = Math.floor(Math.sqrt(("counts" in definition ? definition.counts : definition.lower).length));
  withChain(definition, states, (chain) => chain.bounds());
  return new ImpreciseChain({ definition, states });
}

function readDefinition({ lower, upper, counts, initial }: Record<string, unknown>, options: unknown): Definition {
  if ((counts === undefined) === (lower === undefined && upper === undefined)) {
    throw invalidInput("impreciseChain takes either { lower, upper } or { counts }.");
  }
  if (counts !== undefined) {
    const imprecision = toImprecision(readOptions("impreciseChain", options, imprecisionChecks()), 1);
    const table = readTable("counts", counts, initial, 0);
    const stray = table.find((value) => value < 0 || value > 1e15);
    if (stray !== undefined) throw invalidInput(`Counts must be from 0 to 1e15, but one is ${stray}.`);
    return { counts: table, imprecision };
  }
  readOptions("impreciseChain without counts", options, {});
  if (initial !== undefined) checkFields("initial", initial, ["lower", "upper"]);
  const first = initial as Partial<Bounds<unknown>> | undefined;
  const bounds = {
    lower: readTable("lower", lower, first?.lower, 0),
    upper: readTable("upper", upper, first?.upper, 1),
  };
  if (bounds.lower.length !== bounds.upper.length) throw invalidInput("lower and upper must have the same size.");
  return bounds;
}

function readTable(name: string, square: unknown, initial: unknown, absent: number): Float64Array {
  const { data, rows, columns } = toMatrix(name, square);
  if (rows !== columns) throw invalidInput(`${name} must be square, but has ${count(rows, "row")} of ${columns}.`);
  if (rows > MOST_STATES) {
    throw new LeewayError("too-large", `A chain has at most ${MOST_STATES} states, but ${name} has ${rows} rows.`);
  }
  const table = new Float64Array(data.length + columns).fill(absent);
  table.set(data);
  if (initial !== undefined) table.set(toVector("initial", initial, columns), data.length);
  return table;
}

import { invalidInput } from "../runtime/errors.js";
import { Fitted, STATE } from "../runtime/fitted.js";
import type { Label } from "../runtime/labels.js";
import { isObject, listOf, number, oneOf, optional, readOptions } from "../runtime/options.js";
import { inRows } from "../runtime/rows.js";
import { show } from "../runtime/wording.js";
import { type ProbabilityBounds, stochasticallyDominant, weakDominanceScores } from "./dominance.js";
import { eventIndicators } from "./indicators.js";
import { type InferenceOptions, type InferenceReport, infer, inferenceChecks, variableList } from "./inference.js";
import {
  findVariable,
  parentsOf,
  rowsOf,
  type Structure,
  statesOfRow,
  tableStarts,
  type Variable,
} from "./structure.js";
import { type NetworkState, withNetwork } from "./tables.js";

/** One row of a variable's table, with a number for each state. */
export interface TableRow {
  /** A state for each parent. */
  readonly given: string[];
  readonly lower: number[];
  readonly upper: number[];
  /** Present if the row was given by vertices, whose mixtures may be fewer than its bounds allow. */
  readonly vertices?: number[][];
}

export interface MarginalsOptions extends InferenceOptions {
  /** The variables to answer for; all by default. */
  query?: readonly string[];
}

export interface Marginals extends InferenceReport {
  /** `marginals[variable][state]`. */
  readonly marginals: Record<string, Record<string, ProbabilityBounds>>;
}

export interface EventProbability extends InferenceReport {
  readonly lower: number;
  readonly upper: number;
}

export interface StateDecisionOptions extends InferenceOptions {
  /** `"interval-dominance"` by default. */
  rule?: "interval-dominance" | "weak-dominance";
  /** For weak dominance, how far each state's score lies from its lower to its upper bound; equal shares by default. */
  weights?: readonly number[];
}

export interface StateDecision extends InferenceReport {
  /** Undefined if stochastic dominance cannot decide. */
  readonly state: string | undefined;
  /** For each state, in order. */
  readonly bounds: ProbabilityBounds[];
  /** The scores of weak dominance. They sum to 1 only for two states. */
  readonly scores: number[];
}

function everyVariable({ names }: Structure): Uint32Array {
  const variables = new Uint32Array(names.length);
  for (let variable = 0; variable < variables.length; variable++) variables[variable] = variable;
  return variables;
}

/** Many times faster than `Object.fromEntries`, and as safe for the name `__proto__`. */
function setOwn<Value>(target: Record<string, Value>, name: string, value: Value): void {
  if (name !== "__proto__") target[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}

function byName({ names, states }: Structure, queries: Uint32Array, bounds: Float64Array): Marginals["marginals"] {
  // A large object fills faster while it has no prototype.
  const marginals: Marginals["marginals"] = Object.create(null);
  for (let query = 0, next = 0; query < queries.length; query++) {
    const own = states[queries[query]];
    const marginal: Record<string, ProbabilityBounds> = {};
    for (let state = 0; state < own.length; state++) setOwn(marginal, own[state], [bounds[next++], bounds[next++]]);
    marginals[names[queries[query]]] = marginal;
  }
  return Object.setPrototypeOf(marginals, Object.prototype);
}

/** A Bayesian network whose table rows are sets of distributions. */
export class CredalNetwork<State extends NetworkState = NetworkState> extends Fitted<State> {
  static readonly kind: string = "credal-network";

  get variables(): Variable[] {
    const { structure } = this.state;
    return structure.names.map((name, variable) => ({
      name,
      states: [...structure.states[variable]],
      parents: parentsOf(structure, variable).map((parent) => structure.names[parent]),
    }));
  }

  /** A variable's rows, with the last parent changing fastest. Some member attains every bound. */
  table(name: string): TableRow[] {
    const { structure, tables } = this.state;
    const variable = findVariable(structure, name);
    const starts = tables.vertexStarts.subarray(tableStarts(structure).rows[variable]);
    const upper = rowsOf(structure, variable, tables.upper);
    return rowsOf(structure, variable, tables.lower).map((lower, row) => {
      const vertices = inRows(tables.vertices.subarray(starts[row], starts[row + 1]), lower.length);
      return {
        given: statesOfRow(structure, variable, row),
        lower,
        upper: upper[row],
        ...(vertices.length > 0 && { vertices }),
      };
    });
  }

  /**
   * The lower and upper probability of every state of the queried variables, given the evidence. Members that
   * make the evidence impossible are left out (regular extension); if all do, that is an error.
   */
  marginals(options?: MarginalsOptions): Marginals {
    const { structure } = this.state;
    const settings = readOptions("marginals", options, {
      query: variableList(structure),
      ...inferenceChecks(structure),
    });
    const queries = settings.query ? Uint32Array.from(new Set(settings.query)) : everyVariable(structure);
    const { bounds, report } = infer(this.state, queries, settings);
    return { marginals: byName(structure, queries, bounds), ...report };
  }

  /**
   * Bounds on the probability that every named variable is in its given state, or in one of its given states.
   * They can be much tighter than sums of marginal bounds.
   *
   * @example
   * network.probability({ Weather: ["rain", "snow"], Late: "yes" }, { evidence: { Season: "winter" } });
   */
  probability(event: Readonly<Record<string, Label | readonly Label[]>>, options?: InferenceOptions): EventProbability {
    const { structure } = this.state;
    const settings = readOptions("probability", options, inferenceChecks(structure));
    const indicators = eventIndicators(structure, event);
    const { bounds, report } = infer(
      this.state,
      Uint32Array.of(structure.names.length + indicators.length - 1),
      settings,
      indicators,
    );
    return { lower: bounds[2], upper: bounds[3], ...report };
  }

  /**
   * Picks a state of one variable. Stochastic dominance picks one only if its lower bound is above all other
   * upper bounds. Weak dominance always picks: the first state with the highest score.
   */
  decide(name: string, options?: StateDecisionOptions): StateDecision {
    const { structure } = this.state;
    const variable = findVariable(structure, name);
    const settings = readOptions("decide", options, {
      rule: oneOf(["interval-dominance", "weak-dominance"], "interval-dominance"),
      weights: optional(listOf(number({ min: 0, max: 1 }))),
      ...inferenceChecks(structure),
    });
    const answer = infer(this.state, Uint32Array.of(variable), settings);
    const bounds = inRows(answer.bounds, 2) as [number, number][];
    const scores = weakDominanceScores(bounds, settings.weights);
    const chosen =
      settings.rule === "weak-dominance" ? scores.indexOf(Math.max(...scores)) : stochasticallyDominant(bounds);
    return { state: structure.states[variable][chosen], bounds, scores, ...answer.report };
  }

  /**
   * A network in which a share `epsilon` of every row is unknown: a probability p becomes the interval from
   * (1 - epsilon) p to (1 - epsilon) p + epsilon.
   */
  widen(epsilon: number): CredalNetwork {
    const share = number({ min: 0, max: 1 })(epsilon, "epsilon");
    const tables = withNetwork(this.state, (network) => network.tables(share));
    return new CredalNetwork({ structure: this.state.structure, tables });
  }
}

/** The state behind a network that a user passes in, from this build of the library or another. */
export function stateOf(caller: string, network: unknown): NetworkState {
  const state = isObject(network) ? Reflect.get(network, STATE) : undefined;
  if (isObject(state) && "structure" in state && "tables" in state) return state as unknown as NetworkState;
  throw invalidInput(`${caller} takes a credal network, but got ${show(network)}.`);
}

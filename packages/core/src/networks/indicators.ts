/** Likelihood evidence and compound events, both expressed as extra two-state variables. */

import { isList } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { isObject } from "../runtime/options.js";
import { show } from "../runtime/wording.js";
import { findState, findVariable, type Structure } from "./structure.js";
import type { NetworkState } from "./tables.js";

/** A new variable, with the probability of its second state for each configuration of its parents. */
export interface Indicator {
  readonly parents: readonly number[];
  readonly chances: readonly number[];
}

/** A chain of indicators, to be added first, whose last is in its second state just when the event holds. */
export function eventIndicators(structure: Structure, event: unknown): Indicator[] {
  if (!isObject(event) || Object.keys(event).length === 0) {
    throw invalidInput(`An event names variables and their states, as in { Rain: "yes" }, but got ${show(event)}.`);
  }
  return Object.entries(event).map(([name, states], index) => {
    const variable = findVariable(structure, name);
    const allowed = Array.from(isList(states) ? states : [states], (state) => findState(structure, variable, state));
    const chances = structure.states[variable].map((_, state) => Number(allowed.includes(state)));
    if (index === 0) return { parents: [variable], chances };
    return { parents: [structure.names.length + index - 1, variable], chances: [...chances.map(() => 0), ...chances] };
  });
}

function joined<Values extends Uint32Array | Float64Array>(values: Values, more: readonly number[]): Values {
  const all = new (values.constructor as new (length: number) => Values)(values.length + more.length);
  all.set(values);
  all.set(more, values.length);
  return all;
}

export function withIndicators(state: NetworkState, indicators: readonly Indicator[]): NetworkState {
  if (indicators.length === 0) return state;
  const { structure, tables } = state;
  let edges = structure.parents.length;
  const ends = indicators.map(({ parents }) => {
    edges += parents.length;
    return edges;
  });
  const chances = indicators.flatMap((indicator) => indicator.chances);
  const cells = chances.flatMap((chance) => [1 - chance, chance]);
  return {
    structure: {
      names: [...structure.names, ...indicators.map(() => "the event")],
      states: [...structure.states, ...indicators.map(() => ["false", "true"])],
      parentStarts: joined(structure.parentStarts, ends),
      parents: joined(
        structure.parents,
        indicators.flatMap(({ parents }) => parents),
      ),
    },
    tables: {
      lower: joined(tables.lower, cells),
      upper: joined(tables.upper, cells),
      vertexStarts: joined(
        tables.vertexStarts,
        chances.map(() => tables.vertices.length),
      ),
      vertices: tables.vertices,
    },
  };
}

/** One Dirichlet prior of any shape for naive Bayes: the `t` of Corani and Zaffalon. */

import { findColumn } from "../../runtime/columns.js";
import { invalidOption } from "../../runtime/errors.js";
import type { Schema } from "../../runtime/features.js";
import { isLabel, type Label } from "../../runtime/labels.js";
import { type Check, check, isObject, listOf, number, readOptions } from "../../runtime/options.js";
import { show, suggest } from "../../runtime/wording.js";
import type { Examples } from "./recipe.js";

/** What is believed of one class before any data. A class that is not listed has probability 0. */
export interface ClassPrior {
  readonly label: Label;
  readonly probability: number;
  /**
   * By a column's name or position, the probabilities of its values within the class: by category, or as an array
   * with one for each code or bin. Other columns get equal ones.
   */
  readonly columns?: Readonly<Record<string, Readonly<Record<string, number>> | readonly number[]>>;
}

function checkTotal(name: string, probabilities: readonly number[]): void {
  const total = probabilities.reduce((sum, probability) => sum + probability, 0);
  if (Math.abs(total - 1) > 1e-6) throw invalidOption(`The probabilities of ${name} must total 1, not ${total}.`);
}

export function classPriors(): Check<readonly ClassPrior[]> {
  const probability = number({ min: 0, max: 1 });
  const classPrior: Check<ClassPrior> = (value, name) => {
    const prior = readOptions(name, value, {
      label: (label) => check<Label>("a class", isLabel)(label, `${name}.label`),
      probability: (given) => probability(given, `${name}.probability`),
      columns: (given) =>
        check<NonNullable<ClassPrior["columns"]>>("an object", isObject, {})(given, `${name}.columns`),
    });
    const columns = Object.entries(prior.columns).map(([column, given]) => {
      const place = `${name}.columns[${show(column)}]`;
      const shares = listOf(probability)(isObject(given) ? Object.values(given) : given, place);
      checkTotal(place, shares);
      return [column, isObject(given) ? { ...given } : shares] as const;
    });
    return { ...prior, columns: Object.fromEntries(columns) };
  };
  return (value, name) => {
    const priors = listOf(classPrior)(value, name);
    const probabilities = priors.map((prior) => prior.probability);
    checkTotal(name, probabilities);
    return priors;
  };
}

/** For each column, the shares in the order of its codes; empty for equal ones. */
function sharesByColumn({ columns = {} }: ClassPrior, schema: Schema): (readonly number[])[] {
  const shares = Array.from(schema.categories, (): readonly number[] => []);
  for (const [key, given] of Object.entries(columns)) {
    const column = findColumn(schema, schema.columns || !/^\d+$/.test(key) ? key : Number(key), "prior");
    const labels = schema.columns?.[column].labels ?? [];
    const byName = new Map(Object.entries(given));
    const unknown = isObject(given) ? [...byName.keys()].find((name) => !labels.includes(name)) : undefined;
    if (unknown !== undefined) {
      const advice = labels.length > 0 ? suggest(unknown, labels) : "Give an array, with a share for each code or bin.";
      throw invalidOption(`prior names ${show(unknown)}, which is not a category of ${show(key)}. ${advice}`);
    }
    shares[column] = isObject(given) ? labels.map((name) => byName.get(name) ?? 0) : [...byName.values()];
  }
  return shares;
}

/** The form that Rust reads, with an entry for each class. */
export function toPriorCounts(priors: readonly ClassPrior[], strength: number, { y, schema }: Examples): object[] {
  const given = new Map<number, ClassPrior>();
  for (const prior of priors) {
    const code = y.classes.indexOf(prior.label);
    if (code < 0) {
      throw invalidOption(`prior names ${show(prior.label)}, which is not a class. ${suggest(prior.label, y.classes)}`);
    }
    if (given.has(code)) throw invalidOption(`prior lists ${show(prior.label)} twice.`);
    given.set(code, prior);
  }
  return y.classes.map((label, code) => {
    const prior = given.get(code) ?? { label, probability: 0 };
    return { count: strength * prior.probability, shares: sharesByColumn(prior, schema) };
  });
}

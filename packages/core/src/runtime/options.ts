/** Checks for options objects. A `Check` returns the value to use, its default included, or throws. */

import { invalidInput, invalidOption, type LeewayError } from "./errors.js";
import { show, suggest } from "./wording.js";

export type Check<T> = (value: unknown, name: string) => T;
export type OptionChecks = Readonly<Record<string, Check<unknown>>>;
export type Settings<Checks extends OptionChecks> = { [Name in keyof Checks]: ReturnType<Checks[Name]> };

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** Checks every option at once and fills in defaults. An unknown key is an error. */
export function readOptions<Checks extends OptionChecks>(
  caller: string,
  options: unknown,
  checks: Checks,
): Settings<Checks> {
  const given = options === undefined ? {} : options;
  if (!isObject(given)) {
    const advice = "level" in checks && typeof given === "number" && given < 1 ? ` Write { level: ${given} }.` : "";
    throw invalidOption(`${caller} takes its options as an object, but got ${show(given)}.${advice}`);
  }
  for (const name of Object.keys(given)) {
    if (Object.hasOwn(checks, name) || given[name] === undefined) continue;
    const meansLevel = "level" in checks && /^(alpha|confidence|coverage)/i.test(name);
    const advice = meansLevel ? 'Give the coverage as "level", such as 0.9.' : suggest(name, Object.keys(checks));
    throw invalidOption(`${caller} has no option ${show(name)}. ${advice}`);
  }
  const settings: Record<string, unknown> = {};
  for (const name of Object.keys(checks)) settings[name] = checks[name](given[name], name);
  return settings as Settings<Checks>;
}

/** Checks that a data argument such as `{ actual, prediction }` is an object with only the given fields. */
export function checkFields(caller: string, data: unknown, fields: readonly string[]): void {
  if (!isObject(data)) {
    const advice = `Put each value under its name, as in { ${fields[0]}: … }.`;
    throw invalidInput(`${caller} takes { ${fields.join(", ")} }, but got ${show(data)}. ${advice}`);
  }
  for (const name of Object.keys(data)) {
    if (fields.includes(name) || data[name] === undefined) continue;
    const advice = name === "level" ? "Options go in a second object, after the data." : suggest(name, fields);
    throw invalidInput(`${caller} takes no ${show(name)} with its data. ${advice}`);
  }
}

export function badOption(name: string, expected: string, value: unknown, advice = ""): LeewayError {
  const problem = value === undefined ? "is missing" : `is ${show(value)}`;
  return invalidOption(`${name} must be ${expected}, but ${problem}.${advice && ` ${advice}`}`);
}

/** A check from a type guard. Without a `fallback` the option is required. */
/* @__NO_SIDE_EFFECTS__ */
export function check<T>(expected: string, accepts: (value: unknown) => boolean, fallback?: T): Check<T> {
  return (value = fallback, name) => {
    if (value === undefined || !accepts(value)) throw badOption(name, expected, value);
    return value as T;
  };
}

/** `min` and `max` are allowed values; `above` and `below` are not. */
export interface Range {
  min?: number;
  max?: number;
  above?: number;
  below?: number;
}

function ranged(noun: string, isKind: (value: unknown) => boolean, range: Range, fallback?: number): Check<number> {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = range;
  return (value = fallback, name) => {
    const number = value as number;
    if (isKind(value) && number >= min && number <= max && number > above && number < below) return number;
    const words = { min: "at least", above: "above", max: "at most", below: "below" };
    const limits = Object.entries(words).flatMap(([key, word]) => {
      const limit = range[key as keyof Range];
      return limit === undefined ? [] : [`${word} ${limit}`];
    });
    throw badOption(name, limits.length > 0 ? `${noun} that is ${limits.join(" and ")}` : noun, value);
  };
}

/* @__NO_SIDE_EFFECTS__ */
export function number(range: Range, fallback?: number): Check<number> {
  return ranged("a number", Number.isFinite, range, fallback);
}

/** Unless the range says otherwise, a whole number fits the 32 bits that Rust gives it. */
/* @__NO_SIDE_EFFECTS__ */
export function integer(range: Range, fallback?: number): Check<number> {
  return ranged("a whole number", Number.isInteger, { max: 2 ** 31 - 1, ...range }, fallback);
}

/* @__NO_SIDE_EFFECTS__ */
export function boolean(fallback?: boolean): Check<boolean> {
  return check("true or false", (value) => typeof value === "boolean", fallback);
}

/* @__NO_SIDE_EFFECTS__ */
export function text(fallback?: string): Check<string> {
  return check("text", (value) => typeof value === "string", fallback);
}

/* @__NO_SIDE_EFFECTS__ */
export function oneOf<const Choice extends string>(
  choices: readonly Choice[],
  fallback?: NoInfer<Choice>,
): Check<Choice> {
  return (value = fallback, name) => {
    if (choices.includes(value as Choice)) return value as Choice;
    throw invalidOption(`${name} cannot be ${show(value)}. ${suggest(value, choices)}`);
  };
}

/* @__NO_SIDE_EFFECTS__ */
export function listOf<T>(entry: Check<T>, fallback?: readonly T[]): Check<readonly T[]> {
  return (value = fallback, name) => {
    if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
      throw badOption(name, "an array", value, typeof value === "string" ? "Even one goes in brackets: […]." : "");
    }
    return Array.from(value as ArrayLike<unknown>, (item, index) => entry(item, `${name}[${index}]`));
  };
}

/** One value, or a list of up to `most` to choose from. */
/* @__NO_SIDE_EFFECTS__ */
export function oneOrMore<T>(entry: Check<T>, most = 100_000): Check<T | readonly T[]> {
  return (value, name) => {
    if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return entry(value, name);
    const { length } = value as ArrayLike<unknown>;
    if (length > 0 && length <= most) return listOf(entry)(value, name);
    throw invalidOption(`${name} has ${length} values to try. Give from 1 to ${most}.`);
  };
}

/* @__NO_SIDE_EFFECTS__ */
export function optional<T>(present: Check<T>): Check<T | undefined> {
  return (value, name) => (value === undefined ? undefined : present(value, name));
}

/** An object, built in or the user's own, that has all of the named methods. */
/* @__NO_SIDE_EFFECTS__ */
export function withMethods<T>(...methods: string[]): Check<T> {
  return (value, name) => {
    if (isObject(value) && methods.every((method) => typeof value[method] === "function")) return value as T;
    const isUncalled = typeof value === "function" || typeof value === "string";
    const advice = isUncalled ? "Call the function that makes it, as with ridge() from leeway/learners." : "";
    throw badOption(name, `an object with ${methods.map((method) => `${method}()`).join(" and ")}`, value, advice);
  };
}

/** The coverage to aim for; 0.9 by default. */
export function level(value: unknown = 0.9, name = "level"): number {
  if (typeof value === "number" && value > 0 && value < 1) return value;
  const isPercentage = typeof value === "number" && value > 1 && value < 100;
  const advice = isPercentage ? `For ${value}%, write ${Number((value / 100).toPrecision(12))}.` : "";
  throw badOption(name, "a number between 0 and 1", value, advice);
}

/** Makes a result repeatable; 0 by default. */
export function seed(value: unknown, name = "seed"): number {
  return integer({ min: 0, max: 2 ** 32 - 1 }, 0)(value, name);
}

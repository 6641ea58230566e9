/** Reads expressions such as `a * d / (b * c)` by recursive descent. Nothing is ever evaluated as code. */

import { invalidInput, type LeewayError } from "../runtime/errors.js";
import { show, suggest } from "../runtime/wording.js";
import { add, divide, isFiniteTerm, logarithm, multiply, probability, raise, type Term, times } from "./algebra.js";

const LONGEST_TEXT = 20_000;
const DEEPEST_NESTING = 100;
const NUMBER = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i;
const WORD = /^[\p{L}\p{M}\p{N}_]+/u;

export const SUPPORTED =
  'Use sums ("a + 2 * b"), ratios of sums ("a / (a + b)"), or products and logarithms with as many ' +
  'probabilities above as below ("a * d >= b * c").';

export class Parser {
  readonly #text: string;
  readonly #categories: readonly string[];
  #rest: string;
  #depth = 0;

  constructor(text: unknown, categories: readonly string[]) {
    if (typeof text !== "string") throw invalidInput(`Expected text such as "a <= 0.3", but got ${show(text)}.`);
    this.#text = text;
    this.#categories = categories;
    this.#rest = text.trimStart();
    if (text.length > LONGEST_TEXT) throw this.problem(`It is longer than ${LONGEST_TEXT} characters.`);
  }

  problem(reason: string): LeewayError {
    return invalidInput(`Cannot use ${show(this.#text)}. ${reason}`);
  }

  expected(what: string): LeewayError {
    const place = `at character ${this.#text.length - this.#rest.length + 1}, but found ${show(this.#rest)}`;
    return this.problem(`Expected ${what} ${this.#rest ? place : "at the end"}.`);
  }

  /** Consumes and returns the first of the symbols that comes next. */
  take(...symbols: string[]): string | undefined {
    const symbol = symbols.find((candidate) => this.#rest.startsWith(candidate));
    if (symbol) this.#rest = this.#rest.slice(symbol.length).trimStart();
    return symbol;
  }

  end(): void {
    if (this.#rest.startsWith("%")) throw this.problem("Write a share as a fraction of 1, such as 0.3 for 30%.");
    if (this.#rest) throw this.expected("nothing more");
  }

  /** Refuses the result of an operation that has none. */
  checked(term: Term | undefined): Term {
    if (term === undefined) throw this.problem(SUPPORTED);
    if (!isFiniteTerm(term)) throw this.problem("A number in it comes out infinite or undefined.");
    return term;
  }

  sum(): Term {
    let term = this.#product();
    for (let sign = this.take("+", "-"); sign; sign = this.take("+", "-")) {
      term = this.checked(add(term, times(this.#product(), sign === "-" ? -1 : 1)));
    }
    return term;
  }

  #product(): Term {
    let term = this.#power();
    for (let operator = this.take("*", "/"); operator; operator = this.take("*", "/")) {
      term = this.checked((operator === "*" ? multiply : divide)(term, this.#power()));
    }
    return term;
  }

  #power(): Term {
    if (++this.#depth > DEEPEST_NESTING) throw this.problem("It is nested too deeply.");
    let term = this.take("-") ? times(this.#power(), -1) : this.#atom();
    if (this.take("^", "**")) term = this.checked(raise(term, this.#power()));
    this.#depth--;
    return term;
  }

  #atom(): Term {
    const category = this.#category();
    if (category !== undefined) return probability(this.#categories.indexOf(category), this.#categories.length);
    const digits = NUMBER.exec(this.#rest)?.[0];
    if (digits) return this.checked(Number(this.take(digits)));
    const isLogarithm = /^log\s*\(/.test(this.#rest) && this.take("log");
    if (this.take("(")) {
      const term = this.sum();
      if (!this.take(")")) throw this.expected('")"');
      return isLogarithm ? this.checked(logarithm(term)) : term;
    }
    const word = WORD.exec(this.#rest)?.[0];
    throw word ? this.#unknown(word) : this.expected("a category or a number");
  }

  /** A name in quotes, or else the longest name that comes next and cannot be taken for a number. */
  #category(): string | undefined {
    const quoted = /^(["'`])(.*?)\1/s.exec(this.#rest);
    if (quoted) {
      if (!this.#categories.includes(quoted[2])) throw this.#unknown(quoted[2]);
      this.take(quoted[0]);
      return quoted[2];
    }
    const comesNext = (name: string): boolean => {
      if (!this.#rest.startsWith(name) || !WORD.test(name) || NUMBER.exec(name)?.[0] === name) return false;
      const after = this.#rest.slice(name.length);
      return !WORD.test(after) && !(name === "log" && /^\s*\(/.test(after));
    };
    return this.take(...this.#categories.filter(comesNext).sort((a, b) => b.length - a.length));
  }

  #unknown(name: string): LeewayError {
    return this.problem(`There is no category ${show(name)}. ${suggest(name, this.#categories)}`);
  }
}

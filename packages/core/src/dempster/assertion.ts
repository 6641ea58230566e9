/** Turns text such as `a / b <= 3` into a quantity and the limits asserted for it. */

import { add, divide, isProduct, type Quantity, type Term, times, toQuantity } from "./algebra.js";
import { Parser, SUPPORTED } from "./parser.js";

export interface Assertion {
  readonly quantity: Quantity;
  readonly low: number;
  readonly high: number;
  readonly excludesLow: boolean;
  readonly excludesHigh: boolean;
}

/** `direction` is -1 where the left side is said to be the smaller, 1 the larger, and 0 for equality. */
interface Comparison {
  readonly direction: number;
  readonly isStrict: boolean;
}

export function between(quantity: Quantity, low: number, high: number): Assertion {
  return { quantity, low, high, excludesLow: false, excludesHigh: false };
}

export function parseQuantity(text: unknown, categories: readonly string[]): Quantity {
  const parser = new Parser(text, categories);
  const term = parser.sum();
  parser.end();
  return quantityOf(term, parser);
}

export function parseAssertion(text: unknown, categories: readonly string[]): Assertion {
  const parser = new Parser(text, categories);
  const [left, first] = [parser.sum(), readComparison(parser)];
  if (!first) throw parser.expected("a comparison (<=, <, >=, > or =)");
  const [middle, second] = [parser.sum(), readComparison(parser)];
  const right = second && parser.sum();
  parser.end();
  if (!second) return compare(left, first, middle, parser);
  if (typeof left !== "number" || typeof right !== "number" || first.direction * second.direction !== 1) {
    throw parser.problem('Two comparisons must put one quantity between two numbers, as in "0.2 <= a <= 0.4".');
  }
  const sides = [compare(left, first, middle, parser), compare(middle, second, right, parser)];
  const [{ low, excludesLow }, upper] = first.direction < 0 ? sides : sides.reverse();
  if (low > upper.high || (low === upper.high && (excludesLow || upper.excludesHigh))) {
    throw parser.problem("No number lies between its limits.");
  }
  return { ...upper, low, excludesLow };
}

function readComparison(parser: Parser): Comparison | undefined {
  const symbol = parser.take("<=", ">=", "==", "≤", "≥", "<", ">", "=");
  if (!symbol) return undefined;
  return { direction: /[<≤]/.test(symbol) ? -1 : /[>≥]/.test(symbol) ? 1 : 0, isStrict: /^[<>]$/.test(symbol) };
}

function compare(left: Term, { direction, isStrict }: Comparison, right: Term, parser: Parser): Assertion {
  const against = (term: Term, sign: number, limit: number): Assertion => ({
    quantity: quantityOf(term, parser),
    low: sign >= 0 ? limit : -Infinity,
    high: sign <= 0 ? limit : Infinity,
    excludesLow: isStrict && sign > 0,
    excludesHigh: isStrict && sign < 0,
  });
  if (typeof right === "number") return against(left, direction, right);
  if (typeof left === "number") return against(right, -direction, left);
  if (isProduct(left) && isProduct(right)) {
    return against(parser.checked(divide(left, right)), direction * Math.sign(right.scale), 1);
  }
  return against(parser.checked(add(left, times(right, -1))), direction, 0);
}

function quantityOf(term: Term, parser: Parser): Quantity {
  if (typeof term === "number") {
    throw parser.problem(
      "It does not depend on the probabilities. If a category's name is a number, put it in quotes.",
    );
  }
  const quantity = toQuantity(term);
  if (!quantity) throw parser.problem(SUPPORTED);
  return quantity;
}

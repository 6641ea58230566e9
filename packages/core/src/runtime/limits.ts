/** The limits on every input and result. docs/limits.md lists them with those of single methods. */

import { LeewayError } from "./errors.js";

/** Several vectors of this length fit in WebAssembly's 4 GiB together. */
const MOST_ROWS = 50_000_000;
/** 1 GiB. */
const MOST_NUMBERS = 2 ** 27;
/** What a JavaScript array costs before its first entry, in numbers. */
const ARRAY_OVERHEAD = 8;

function tooLarge(problem: string): LeewayError {
  return new LeewayError("too-large", `${problem} Pass fewer rows at a time.`);
}

export function checkLength(name: string, length: number): void {
  if (length > MOST_ROWS) throw tooLarge(`${name} has ${length} entries, and the limit is ${MOST_ROWS}.`);
}

export function checkShape(name: string, rows: number, columns: number): void {
  checkLength(name, rows);
  if (rows * columns > MOST_NUMBERS) throw tooLarge(`${name}, at ${rows} rows of ${columns}, would exceed 1 GiB.`);
}

/** For a result with an array for each row, which must fit on the JavaScript heap. */
export function checkNested(rows: number, columns: number): void {
  if (rows * (columns + ARRAY_OVERHEAD) <= MOST_NUMBERS) return;
  throw tooLarge(`The result, at ${rows} arrays of up to ${columns}, could exceed 1 GiB.`);
}

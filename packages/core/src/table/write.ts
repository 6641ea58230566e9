import { checkList } from "../runtime/arrays.js";
import { type Cell, cellText, toCell } from "./grid.js";

const NEEDS_CARE = /[",;\t\r\n]|^[\s=+\-@]|\s$/;
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;
const SIGNED_NUMBER = /^ *[+-](?:[\d\p{Sc}.,'’% \u00a0\u202f]*(?:e[+-]?\d+)?|inf(?:inity)?)$/iu;

/** An array is written as JSON, which the option `lists` reads back. */
type Written = Cell | readonly Cell[];

function writeCell(cell: Written): string {
  if (typeof cell === "number") return Number.isNaN(cell) ? "" : String(cell);
  const text = typeof cell === "string" ? cell : cellText(toCell(cell));
  if (!NEEDS_CARE.test(text)) return text;
  const safe = FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/**
 * Rows of cells as CSV, each ended by a line feed. Text that a spreadsheet would run as a formula gets an
 * apostrophe in front; numbers, signed ones too, stay as they are.
 * @example
 * writeCsv([["name", "change"], ["=1+1", -2]]); // "name,change\n'=1+1,-2\n"
 */
export function writeCsv(rows: readonly (readonly Written[])[]): string {
  checkList("rows", rows);
  let text = "";
  for (const row of rows) {
    checkList("Each row", row);
    text += `${row.map(writeCell).join(",")}\n`;
  }
  return text;
}

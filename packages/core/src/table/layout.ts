/** Finds the table within a sheet of cells: its header, and the rows around it that are not data. */

import { count, show } from "../runtime/wording.js";
import { parseDate } from "./dates.js";
import { isGapAmongValues } from "./gaps.js";
import {
  type Cell,
  cellText,
  checkLimit,
  commonest,
  type Grid,
  invalidFile,
  isBlank,
  LIMITS,
  type Line,
  type Warn,
} from "./grid.js";
import { fold, tidy } from "./names.js";
import { isPlainNumber, spell } from "./numbers.js";
import type { ReadOptions } from "./options.js";

const SAMPLE_ROWS = 100;
const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|totale?|average|mean):?$/i;

type Kind = "gap" | "value" | "word";

function kindOf(cell: Cell | undefined): Kind {
  const text = cellText(cell).trim();
  if (isGapAmongValues(text)) return "gap";
  if (isPlainNumber(text) || parseDate(text, "dmy") || parseDate(text, "mdy")) return "value";
  const spelling = spell(text);
  return spelling && (spelling.isMoney || !/^\p{L}/u.test(spelling.unit)) ? "value" : "word";
}

const filled = ({ cells }: Line): Cell[] => cells.filter((cell) => !isBlank(cell));
const distinct = (row: Line): number => new Set(filled(row)).size;

/** What the first rows say about the columns. */
class Sample {
  readonly rows: readonly Line[];
  /** How many cells a row usually fills. */
  readonly usual: number;
  /** The columns that hold mostly numbers or dates. */
  readonly #valued: number[];

  constructor(all: readonly Line[]) {
    this.rows = all.slice(0, SAMPLE_ROWS);
    const body = this.rows.slice(this.rows.length >> 1);
    this.usual = body.map((row) => filled(row).length).sort((a, b) => a - b)[body.length >> 1];
    const width = Math.max(...body.map(({ cells }) => cells.length));
    this.#valued = Array.from({ length: width }, (_, j) => j).filter((j) => {
      const kinds = body.map(({ cells }) => kindOf(cells[j])).filter((kind) => kind !== "gap");
      return kinds.filter((kind) => kind === "value").length > kinds.length / 2;
    });
  }

  /** The row's cells of a kind, in the columns of numbers and dates. */
  #among({ cells }: Line, kind: Kind): Cell[] {
    return this.#valued.map((j) => cells[j]).filter((cell) => kindOf(cell) === kind);
  }

  /** Whether a row of whole numbers counts up as years or classes do, unlike the row below. */
  #countsUp(index: number): boolean {
    const [own, below] = [index, index + 1].map((i) => this.#among(this.rows[i] ?? { cells: [] }, "value").map(Number));
    const counts = (values: number[]): boolean => values.every((v, i) => Number.isInteger(v) && v === values[0] + i);
    return own.length > 1 && counts(own) && !counts(below) && (own[0] > 1900 || !below.every(Number.isInteger));
  }

  /** Whether most of a row's labels occur again below it. */
  #recurs(index: number): boolean {
    const [{ cells }, ...below] = this.rows.slice(index);
    return cells.filter((cell, j) => below.some((row) => row.cells[j] === cell)).length > cells.length / 2;
  }

  /** The first row that is wide enough to belong to the table. */
  get start(): number {
    return Math.max(
      0,
      this.rows.findIndex((row) => filled(row).length >= Math.min(this.usual, 3)),
    );
  }

  /** The index of the header: the fullest row of names above the first full row of data. */
  findHeader(): number | undefined {
    if (this.#valued.length === 0)
      return this.#recurs(this.start) && !this.#isRepeated(this.start) ? undefined : this.start;
    let best: number | undefined;
    for (const [i, row] of this.rows.entries()) {
      const width = filled(row).length;
      if (this.#among(row, "word").length > 0 || (best === undefined && this.#countsUp(i))) {
        if (2 * width < this.usual) continue;
        const followsBreak = i > 0 && (row.line ?? 0) > (this.rows[i - 1].line ?? 0) + 1;
        const isFresh = followsBreak && this.#among(row, "value").length === 0;
        if (best === undefined || distinct(row) + Number(isFresh) > distinct(this.rows[best])) best = i;
      } else if (width >= this.usual && (this.usual > 2 || best !== undefined || !this.#hasBreakAfter(i))) break;
    }
    return best;
  }

  #isRepeated(index: number): boolean {
    const row = this.rows[index];
    return (
      distinct(row) === row.cells.length && this.rows.slice(index + 1).some((other) => isSame(row.cells, other.cells))
    );
  }

  /** Whether an empty line and a row of names follow soon, as after an export's details. */
  #hasBreakAfter(index: number): boolean {
    const next = this.rows.slice(index, index + 8);
    return next.some(
      (row, i) => i > 0 && (row.line ?? 0) > (next[i - 1].line ?? 0) + 1 && this.#among(row, "word").length > 0,
    );
  }

  /** Whether a row has words or dashes, and no values, wherever the others have values. */
  isUnits(row: Line | undefined): boolean {
    if (!row || this.#among(row, "value").length > 0) return false;
    const words = this.#among(row, "word").map(cellText);
    const marks = [...words, ...this.#among(row, "gap").filter((cell) => /^\s*[-–]\s*$/.test(cellText(cell)))];
    const fits = words.length > 1 || marks.length === filled(row).length || words.some((word) => /^\s*[[(]/.test(word));
    // In a single column, a word is more likely a typo.
    return this.usual > 1 && fits && !words.some((word) => /^\s*\d/.test(word));
  }
}

function isSame(a: readonly Cell[], b: readonly Cell[]): boolean {
  return a.length === b.length && a.every((cell, j) => cell === b[j]);
}

function whereIs({ line }: Line): string {
  return line === undefined ? "a row" : `line ${line}`;
}

/** Tidy names: an empty one is numbered by its place, and a repeated one gets a suffix. */
function nameColumns(header: readonly string[], warn: Warn): string[] {
  const tidied = header.map((name, j) => tidy(name) || `column${j + 1}`);
  const [taken, seen] = [new Set(tidied), new Map<string, number>()];
  return tidied.map((name) => {
    let times = (seen.get(name) ?? 0) + 1;
    while (times > 1 && taken.has(`${name}_${times}`)) times++;
    seen.set(name, times);
    if (times === 1) return name;
    warn(
      "repeated-column",
      `Several columns are called ${show(name)}; the next is read as ${show(`${name}_${times}`)}.`,
      name,
    );
    return `${name}_${times}`;
  });
}

/** A table's columns, and the way to cut its rows to them. */
export class Layout {
  readonly columns: string[];
  /** The names as the file spells them. */
  readonly header: string[];
  /** How many of the first rows are not data. */
  readonly start: number = 0;
  readonly #headerCells?: readonly Cell[];
  /** Empty columns on the left. */
  readonly #margin: number = 0;
  readonly #isSheet: boolean;
  readonly #warn: Warn;

  /** `rows` are the first ones that are not empty. */
  constructor(grid: Grid, rows: readonly Line[], options: ReadOptions, warn: Warn) {
    this.#warn = warn;
    this.#isSheet = !grid.names;
    if (grid.names) this.header = [...grid.names];
    else {
      if (rows.length === 0) throw invalidFile("The file has no rows.");
      const { index, start } = locate(rows, options, warn);
      this.start = start;
      this.#headerCells = index === undefined ? undefined : rows[index].cells;
      const names = this.#headerCells?.map(cellText) ?? [];
      const body = rows.slice(start);
      const width = commonest(body.map(({ cells }) => cells.length)).value ?? 0;
      const isUsed = (j: number): boolean => !isBlank(names[j]) || body.some(({ cells }) => !isBlank(cells[j]));
      // R writes no name above its column of row names.
      const isFromR = /^[ \t]$/.test(grid.delimiter ?? "") && names.length === width - 1 && isUsed(width - 1);
      if (index === undefined) names.push(...new Array<string>(Math.min(width, LIMITS.columns + 1)).fill(""));
      else if (isFromR) names.unshift("");
      checkLimit(names.length, LIMITS.columns, "columns");
      while (names.length > 1 && !isUsed(names.length - 1)) names.pop();
      while (this.#margin < names.length - 1 && !isUsed(this.#margin)) this.#margin++;
      this.header = names.slice(this.#margin).map((name, j) => (index === undefined ? `column${j + 1}` : name));
    }
    checkLimit(this.header.length, LIMITS.columns, "columns");
    this.columns = nameColumns(this.header, warn);
  }

  /** The rows that are data, each with one cell for each column. */
  cut(rows: readonly Line[], isLast: boolean): Line[] {
    const header = this.#headerCells;
    const data = rows.filter((row) => {
      if (!header || row.cells[0] !== header[0] || header.length < 2 || !isSame(row.cells, header)) return true;
      this.#warn("repeated-header", `Left out ${whereIs(row)}, which repeats the header.`);
      return false;
    });
    if (isLast && this.#isSheet && endsWithTotal(data)) {
      this.#warn("total-row", `Left out ${whereIs(data[data.length - 1])}, which is a row of totals.`);
      data.pop();
    }
    return data.map((row) => (this.#margin === 0 && row.cells.length === this.columns.length ? row : this.#fit(row)));
  }

  #fit(row: Line): Line {
    const end = this.#margin + this.columns.length;
    const found = `has ${count(row.cells.length, "cell")}, but the table has ${count(this.columns.length, "column")}`;
    if (row.cells.some((cell, j) => (j < this.#margin || j >= end) && !isBlank(cell))) {
      const advice =
        'Put quotes around cells that hold the delimiter, or set the option "delimiter" or the option "skip".';
      if (this.#isSheet) throw invalidFile(`The row on ${whereIs(row)} ${found}. ${advice}`);
      this.#warn("late-column", `Left out a field that first occurs on ${whereIs(row)}.`);
    }
    if (this.#isSheet && row.cells.length < end) {
      this.#warn("short-row", `The row on ${whereIs(row)} ${found}. The last cells of such rows were read as gaps.`);
    }
    return { line: row.line, cells: this.columns.map((_, j) => row.cells[this.#margin + j] ?? null) };
  }
}

/** Whether the last row starts with a word such as "Total" that no other row has there, and holds no other text. */
function endsWithTotal(rows: readonly Line[]): boolean {
  const { cells = [] } = rows.at(-1) ?? {};
  const j = cells.findIndex((cell) => !isBlank(cell));
  if (rows.length < 3 || !TOTAL.test(cellText(cells[j]).trim())) return false;
  const isAlone = rows.findIndex((row) => row.cells[j] === cells[j]) === rows.length - 1;
  return isAlone && cells.filter((cell) => kindOf(cell) === "word").length === 1;
}

/** The index of the header, if there is one, and of the first row of data. */
function locate(rows: readonly Line[], options: ReadOptions, warn: Warn): { index?: number; start: number } {
  const sample = new Sample(rows);
  const wanted = options.columns?.map(({ name }) => fold(name)) ?? [];
  const hasNames = ({ cells }: Line): boolean => {
    const names = new Set(cells.map((cell) => fold(cellText(cell))));
    return wanted.length > 0 && wanted.every((name) => names.has(name));
  };
  const named = sample.rows.findIndex(hasNames);
  const found = named >= 0 ? named : sample.findHeader();
  const isPlaced = options.skip !== undefined;
  const top = isPlaced
    ? 0
    : options.header === false
      ? sample.start
      : Math.min(found ?? sample.start, options.header ? sample.start : Infinity);
  const isTitle = rows.slice(0, top).every((row) => kindOf(filled(row)[0]) === "word");
  const first = found === undefined && !isTitle ? 0 : top;
  if (first > 0) {
    warn(
      "title-rows",
      `Left out ${count(first, "row")} above the table, which starts on ${whereIs(rows[first])}. If that is wrong, set the option "skip".`,
    );
  }
  if (!(options.header ?? found !== undefined)) {
    const message =
      'The first row looks like data, so the columns are called column1, column2 and so on. If it holds their names, set the option "header".';
    if (options.header === undefined) warn("no-header", message);
    return { start: first };
  }
  if (rows.length < first + 4 || !sample.isUnits(rows[first + 1])) return { index: first, start: first + 1 };
  warn("units-row", `Left out ${whereIs(rows[first + 1])}, which looks like a row of units.`);
  return { index: first, start: first + 2 };
}

import { readFileSync } from "node:fs";
import { readTable } from "leeway/table";
import { describe, expect, it } from "vitest";

// The table that fixtures/write.py saves with pyarrow and openpyxl.
const ROWS = [
  { city: "Köln", size: 1.5, rooms: 2, sold: new Date("2024-01-31") },
  { city: "Oslo", size: null, rooms: 3, sold: new Date("2024-02-01") },
  { city: null, size: -3.25, rooms: 4, sold: new Date("2023-12-24") },
];
const NAMES = Object.keys(ROWS[0]);
const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

describe("binary formats", () => {
  it.each(["book.xlsx", "snappy.parquet", "zstd.parquet", "uncompressed.arrow", "lz4.arrow", "zstd.arrow"])(
    "reads %s, and refuses it cut short",
    async (name) => {
      const bytes = fixture(name);
      expect((await readTable(bytes)).rows).toEqual(ROWS);
      await expect(readTable(bytes.subarray(0, bytes.length >> 1))).rejects.toMatchObject({ code: "invalid-file" });
    },
  );

  it("reads the sheet that is asked for", async () => {
    expect((await readTable(fixture("book.xlsx"), { sheet: "Notes" })).rows).toEqual([{ note: "Three sales" }]);
    expect((await readTable(fixture("book.xlsx"), { sheet: 2 })).rows).toEqual(ROWS);
    await expect(readTable(fixture("book.xlsx"), { sheet: "Sale" })).rejects.toThrow('Did you mean "Sales"');
  });
});

describe("JSON", () => {
  const byColumn = (shape) => Object.fromEntries(NAMES.map((name) => [name, shape(ROWS.map((row) => row[name]))]));
  it.each([
    ["records", JSON.stringify(ROWS, null, 1)],
    ["wrapped records", JSON.stringify({ count: 3, items: ROWS })],
    ["lists as columns", JSON.stringify(byColumn((values) => values))],
    ["objects as columns", JSON.stringify(byColumn((values) => ({ ...values })))],
    ["columns and data", JSON.stringify({ columns: NAMES, data: ROWS.map(Object.values) })],
    ["lists as rows", JSON.stringify([NAMES, ...ROWS.map(Object.values)])],
    ["lines", ROWS.map((row) => JSON.stringify(row, (_, value) => value ?? undefined)).join("\n\n")],
    ["a comment, NaN and a last comma", `// sales\n${JSON.stringify(ROWS).replace("null", "NaN").replace("]", ",]")}`],
  ])("reads %s", async (_, text) => expect((await readTable(text)).rows).toEqual(ROWS));

  it("takes fields that first occur late, and names a broken line", async () => {
    expect((await readTable('{"a":1}\n{"b":[2]}')).rows).toEqual([
      { a: 1, b: null },
      { a: null, b: "[2]" },
    ]);
    await expect(readTable('{"a":1}\n{"a":')).rejects.toThrow("Line 2 is not valid JSON");
  });
});

describe("ARFF", () => {
  const HEAD = `% A comment\n@RELATION t\n@Attribute 'the size' REAL\n@attribute kind{1, 0, 'a, b', '?', NA}\n@attribute note string\n@DATA\n`;

  it("reads dense, spaced and sparse rows, and keeps the declared labels in order", async () => {
    const table = await readTable(
      `${HEAD}1.5, 0, 'it\\'s 5%' % why\n?,'a, b',?\n2 NA x\n{1 '?', 2 y}\n{0 3, 1 ?, 2 z}`,
    );
    expect(table.rows.map(Object.values)).toEqual([
      [1.5, "0", "it's 5%"],
      [null, "a, b", null],
      [2, "NA", "x"],
      [0, "?", "y"],
      [3, null, "z"],
    ]);
    expect(table.categorical).toEqual(["kind", "note"]);
    expect([...table.declared]).toEqual([["kind", ["1", "0", "a, b", "?", "NA"]]]);
  });

  it.each([
    [`${HEAD}1,0`, "Line 7 has 2 values"],
    [`${HEAD}x,0,a`, "row 1 (line 7)"],
    [`${HEAD}1,'0,a`, "quote on line 7"],
    [`${HEAD}{9 1}`, "index below 3"],
    [`${HEAD}1,0,a,{2}`, "row weight"],
    ["@relation t\n@attribute bag relational\n", "Line 2 must declare"],
    ["@relation t\n@attribute a real\n", "no @data"],
  ])("refuses a broken file: %#", (text, message) => expect(readTable(text)).rejects.toThrow(message));
});

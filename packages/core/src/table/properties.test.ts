/** Seeded properties of the parsers. For a longer fuzz run, set LEEWAY_FUZZ_RUNS. */

import fc from "fast-check";
import { LeewayError } from "leeway";
import { readTable, streamTable, writeCsv } from "leeway/table";
import { expect, it, vi } from "vitest";

const numRuns = Number(process.env.LEEWAY_FUZZ_RUNS ?? 150);
vi.setConfig({ testTimeout: 200 * numRuns });
const holds = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 1, numRuns });
const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });

async function* inPieces(text, size) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

it("reads back every cell that it writes, however the bytes arrive", () => {
  const cell = textOf(["a", "é", "語", "😀", '"', ",", ";", "\n", " ", "1"], 6);
  const rows = fc.array(fc.tuple(fc.constant("k"), cell, cell), { minLength: 1, maxLength: 3 });
  return holds(rows, fc.integer({ min: 1, max: 9 }), fc.boolean(), async (cells, size, isWindows) => {
    const text = writeCsv([["a", "b", "c"], ...cells]).replaceAll("\n", isWindows ? "\r\n" : "\n");
    const { value } = await streamTable(inPieces(text, size), {
      delimiter: ",",
      skip: 0,
      header: true,
      columns: [],
    }).next();
    expect(value.cells).toEqual(cells);
  });
});

it("reads numbers as Intl writes them in several locales", () => {
  const cents = fc.array(fc.integer({ min: -1e9, max: 1e9 }), { minLength: 1, maxLength: 8 });
  const formats = ["en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "pt-BR"].flatMap((locale) =>
    ["decimal", "currency"].map(
      (style) => new Intl.NumberFormat(locale, { style, currency: "EUR", minimumFractionDigits: 2 }),
    ),
  );
  return holds(cents, fc.constantFrom(...formats), async (amounts, format) => {
    const { rows } = await readTable(
      writeCsv([["v", "k"], ...amounts.map((amount) => [format.format(amount / 100), "a"])]),
    );
    expect(rows.map(({ v }) => v)).toEqual(amounts.map((amount) => amount / 100));
  });
});

it("reads dates as Date and Intl write them", () => {
  const moment = fc.date({ min: new Date("1900-01-01"), max: new Date("2200-01-01"), noInvalidDate: true });
  const [us, gb] = ["en-US", "en-GB"].map(
    (locale) =>
      new Intl.DateTimeFormat(locale, {
        timeZone: "UTC",
        year: "numeric",
        month: "numeric",
        day: "numeric",
        hour: "numeric",
        minute: "numeric",
        second: "numeric",
      }),
  );
  return holds(moment, async (any) => {
    const date = new Date(Math.floor(any.getTime() / 1000) * 1000);
    for (const [text, dateOrder] of [
      [date.toISOString()],
      [date.toUTCString()],
      [us.format(date), "mdy"],
      [gb.format(date), "dmy"],
    ]) {
      expect(
        (
          await readTable(
            writeCsv([
              ["v", "k"],
              [text, 1],
            ]),
            { dateOrder },
          )
        ).rows[0].v,
      ).toEqual(date);
    }
  });
});

it("reads any quoted ARFF label", () =>
  holds(textOf(["a", "'", '"', "\\", ",", "%", "{", "}", "?", " "], 6), async (text) => {
    const quoted = `'x${text.replace(/['\\]/g, "\\$&")}'`;
    const { rows } = await readTable(`@relation r\n@attribute a real\n@attribute b {y,${quoted}}\n@data\n1,${quoted}`);
    expect(rows).toEqual([{ a: 1, b: `x${text}` }]);
  }));

it("meets any content with a sound table or a LeewayError", () => {
  const pieces = [
    ..."\n\n\n,,;\t \"'{}[]:%?.-$1290ae",
    "\r",
    "é",
    "\0",
    "1e999",
    "NA",
    "2024-02-",
    "1/2/",
    "Total",
    "null",
    '"a":',
  ];
  const start = fc.constantFrom(
    "",
    "a,b\n",
    "[{",
    '{"a":',
    "[[",
    "@relation r\n@attribute a real\n@attribute b {1,a}\n@data\n",
    "@attribute ",
  );
  const text = fc.tuple(start, textOf(pieces, 40)).map((parts) => parts.join(""));
  return holds(fc.oneof({ arbitrary: text, weight: 5 }, fc.uint8Array({ maxLength: 40 })), async (source) => {
    const table = await readTable(source).catch((error) => {
      if (!(error instanceof LeewayError)) throw error;
    });
    for (const row of table?.rows ?? []) {
      expect(Object.keys(row).sort()).toEqual([...table.columns].sort());
      expect(Object.values(row).filter((v) => v !== null && typeof v !== "string" && !Number.isFinite(+v))).toEqual([]);
    }
  });
});

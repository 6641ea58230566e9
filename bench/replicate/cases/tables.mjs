// Every table in the data folder, read by `readTable` and by a naive splitter that suits only these tidy files.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadTable } from "../data.mjs";

const WITHOUT_HEADER = /(_y\.csv|winequality-\w+\.csv|communities\.data)$/;

function splitNaively(path, text) {
  const lines = text.split(/\r?\n/).map((line) => line.trim());
  const data = lines.filter((line) => line !== "" && !/^[%@]/.test(line));
  const separator = path.endsWith(".txt") ? / +/ : /,(?=(?:[^"]*"[^"]*")*[^"]*$)/;
  const split = (line) => line.split(line.includes('"') || path.endsWith(".txt") ? separator : ",");
  const body = path.endsWith(".arff") || WITHOUT_HEADER.test(path) ? data : data.slice(1);
  return body.map((line) => split(line).map((cell) => cell.trim().replace(/^(['"])(.*)\1$/, "$2")));
}

function matches(value, text) {
  if (value === null) return ["", "?", "NA"].includes(text);
  if (value instanceof Date) return value.toISOString().replace("T", " ").startsWith(text);
  return typeof value === "number" ? text !== "" && value === Number(text) : value === text;
}

export default async function* (data) {
  const paths = readdirSync(data, { recursive: true }).filter((path) => /\.(csv|arff|txt|data)$/.test(path));
  for (const path of paths.sort()) {
    const expected = splitNaively(path, readFileSync(join(data, path), "utf8"));
    const { columns, rows } = await loadTable(data, path, { matchCase: true });
    const isSame = (row, i) =>
      expected[i]?.length === columns.length && columns.every((name, j) => matches(row[name], expected[i][j]));
    const measured = rows.filter(isSame).length;
    const ok = measured === expected.length && measured === rows.length;
    yield { source: path, figure: "rows with every cell read right", published: expected.length, measured, ok };
  }
}

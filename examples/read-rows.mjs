// Reads a table for the worked applications.

import { readFile } from "node:fs/promises";
import { readTable } from "leeway/table";

/** The rows of the table at `path`, which must have each of the `needed` columns. */
export async function readRows(path, needed) {
  const { rows, columns } = await readTable(await readFile(path));
  const absent = needed.filter((name) => !columns.includes(name));
  if (absent.length > 0) throw new Error(`${path} lacks ${absent.join(", ")}. Its columns are ${columns.join(", ")}.`);
  return rows;
}

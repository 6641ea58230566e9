// Reads the public data sets that the replications use.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { readTable } from "leeway/table";

/** The table at `path` within the data folder, as `readTable` gives it. */
export async function loadTable(folder, path, options) {
  return readTable(await readFile(join(folder, path)), options);
}

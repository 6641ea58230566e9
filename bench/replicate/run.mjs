// Published figures beside ours:  npm run replicate -- DATA [CASE…]
//
// DATA is a folder of public data sets, laid out as docs/replication.md describes. A case is a file in cases/
// whose default export takes that folder and yields rows { source, figure, published, measured, ok, note }.
// `ok` is left out where the published figure is only a guide.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { caseNames, loadCase, printHeader, printRow } from "../support/cases.mjs";

const CASES = new URL("cases/", import.meta.url);

const [folder, ...wanted] = process.argv.slice(2);
const data = folder && resolve(process.env.INIT_CWD ?? ".", folder);
if (!data || !existsSync(data)) {
  console.error("Give the data folder: npm run replicate -- DATA [CASE…]");
  process.exit(2);
}

printHeader(["Source", "Figure", "Published", "Measured", "Within tolerance", "Note"]);
for (const name of caseNames(CASES, wanted)) {
  const run = await loadCase(CASES, name);
  for await (const { source, figure, published, measured, ok, note } of run(data)) {
    printRow([source, figure, published, measured, ok === undefined ? "" : ok ? "yes" : "no", note]);
  }
}

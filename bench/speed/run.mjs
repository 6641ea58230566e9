// Speed beside peers, on the same data in the same run:  npm run bench [-- CASE…]
//
// A case is a file in cases/ whose default export yields rows { work, ours, peer, theirs, target, agree }.
// `ours` and `theirs` come from `measure` or `python`; `target` is the ratio wanted; `agree` says whether
// the two gave the same answer. A row without a peer leaves the last four out. A case with a table of its own
// yields { cells, agree }, where `cells` maps titles to values.

import { cpus } from "node:os";
import { loadCases, printHeader, printRow } from "../support/cases.mjs";

const duration = ({ seconds }) => `${Number((seconds * 1000).toPrecision(3))} ms`;
const memory = (side) => (side?.megabytes === undefined ? "?" : Math.round(side.megabytes));

function besidePeer({ work, ours, peer, theirs, target }) {
  const ratio = theirs && Number((theirs.seconds / ours.seconds).toPrecision(3));
  return {
    Work: work,
    leeway: duration(ours),
    Peer: peer,
    "Peer's time": theirs && duration(theirs),
    "Times faster": ratio,
    Target: target && `${Number(target.toPrecision(2))}${ratio < target ? " (missed)" : ""}`,
    "Extra MB, ours / peer's": `${memory(ours)} / ${memory(theirs)}`,
  };
}

console.log(`${cpus()[0].model}, Node ${process.versions.node}, one thread, medians after a warm-up.`);
let printedTitles;
for await (const run of loadCases(new URL("cases/", import.meta.url), process.argv.slice(2))) {
  for await (const row of run()) {
    const { agree, cells = besidePeer(row) } = row;
    const titles = [...Object.keys(cells), "Agree"];
    if (titles.join() !== printedTitles) {
      console.log();
      printHeader(titles);
      printedTitles = titles.join();
    }
    printRow([...Object.values(cells), agree === undefined ? "" : agree ? "yes" : "NO"]);
    if (agree === false) process.exitCode = 1;
  }
}

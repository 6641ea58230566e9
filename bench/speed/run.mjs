// Speed beside peers, on the same data in the same run:  npm run bench [-- CASE…]
//
// A case is a file in cases/ whose default export yields rows { work, ours, peer, theirs, target, agree }.
// `ours` and `theirs` come from `measure` or `python`; `target` is the ratio wanted; `agree` says whether
// the two gave the same answer. A row without a peer leaves the last four out. A case with a table of its own
// yields { cells, agree }, where `cells` maps titles to values.

import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { caseNames, loadCase, printHeader, printRow } from "../support/cases.mjs";

const CASES = new URL("cases/", import.meta.url);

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

async function runCase(name) {
  const run = await loadCase(CASES, name);
  let printedTitles;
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

const [first, second] = process.argv.slice(2);
if (first === "--in-process") {
  await runCase(second);
} else {
  const names = caseNames(CASES, process.argv.slice(2));
  console.log(`${cpus()[0].model}, Node ${process.versions.node}, one thread, medians after a warm-up.`);
  // As each Python peer does, each case starts in a new process: memory that another case freed would hide its peak.
  for (const name of names) {
    const { status } = spawnSync(process.execPath, [process.argv[1], "--in-process", name], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}

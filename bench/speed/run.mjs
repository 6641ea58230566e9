// Speed beside peers, on the same data in the same run:  npm run bench [-- CASE…]
//
// A case is a file in cases/ whose default export yields rows { work, ours, peer, theirs, target, agree }.
// `ours` and `theirs` come from `measure` or `python`; `target` is the ratio wanted; `agree` says whether
// the two gave the same answer. A row without a peer leaves the last four out.

import { cpus } from "node:os";
import { loadCases, printHeader, printRow } from "../support/cases.mjs";

const duration = ({ seconds }) => `${Number((seconds * 1000).toPrecision(3))} ms`;
const memory = (side) => (side?.megabytes === undefined ? "?" : Math.round(side.megabytes));

console.log(`${cpus()[0].model}, Node ${process.versions.node}, one thread, medians after a warm-up.\n`);
printHeader(["Work", "leeway", "Peer", "Peer's time", "Times faster", "Target", "Extra MB, ours / peer's", "Agree"]);
for await (const run of loadCases(new URL("cases/", import.meta.url), process.argv.slice(2))) {
  for await (const { work, ours, peer, theirs, target, agree } of run()) {
    const ratio = theirs && Number((theirs.seconds / ours.seconds).toPrecision(3));
    const verdict = target && `${Number(target.toPrecision(2))}${ratio < target ? " (missed)" : ""}`;
    const agreement = agree === undefined ? "" : agree ? "yes" : "NO";
    const memories = `${memory(ours)} / ${memory(theirs)}`;
    printRow([work, duration(ours), peer, theirs && duration(theirs), ratio, verdict, memories, agreement]);
    if (agree === false) process.exitCode = 1;
  }
}

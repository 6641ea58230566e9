/** Shows the view that the address names, and starts each view the first time that it is shown. */

import { createPool, type Runner } from "leeway/workers";
import { startCounts } from "./counts.js";
import { startNetwork } from "./network.js";
import { find } from "./page.js";
import { startTable } from "./table.js";

const VIEWS = new Map<string, (pool: Runner) => void>([
  ["#table", startTable],
  ["#network", startNetwork],
  ["#counts", startCounts],
]);

// With two workers, a long fit does not hold up the other views.
const pool = createPool({ workers: 2 });
const started = new Set<string>();

function showView(): void {
  const current = VIEWS.has(location.hash) ? location.hash : "#table";
  for (const hash of VIEWS.keys()) {
    find(`${hash}-view`).hidden = hash !== current;
    find(`nav [href="${hash}"]`).ariaCurrent = hash === current ? "page" : null;
  }
  if (!started.has(current)) VIEWS.get(current)?.(pool);
  started.add(current);
}

addEventListener("hashchange", showView);
showView();

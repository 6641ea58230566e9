// Seeded work that must give the same numbers on every host. `run` calls a function by name, here or in a worker.

import { calibrateIntervals, fitIntervals, fitSets } from "leeway";
import { dempster } from "leeway/dempster";
import { credalNetwork } from "leeway/networks";
import { load, save } from "leeway/store";
import { readTable } from "leeway/table";

const FUNCTIONS = { calibrateIntervals, credalNetwork, dempster, fitIntervals, fitSets };

export async function computeNumbers(run = (name, ...args) => FUNCTIONS[name](...args)) {
  const lines = Array.from({ length: 150 }, (_, i) => `${i % 17},${"abc"[i % 3]},${2 * (i % 17) + (i % 3) * (i % 7)}`);
  const { rows } = await readTable(`x,kind,y\n${lines.join("\n")}`);
  const fresh = rows.slice(0, 20);
  const intervals = await run("fitIntervals", rows, { target: "y", seed: 7 });
  const crossed = await run("fitIntervals", rows, { target: "y", method: "cv-plus", seed: 7 });
  const sets = await run("fitSets", rows, { target: "kind", method: "aps", seed: 7 });
  const outputs = { actual: rows.map(({ y }) => y), prediction: rows.map(({ x }) => 2.1 * x) };
  const network = await run("credalNetwork", [
    { name: "Rain", states: ["yes", "no"], table: [{ lower: [0.2, 0.7] }] },
    { name: "Wet", states: ["yes", "no"], parents: ["Rain"], table: [{ lower: [0.9, 0] }, { lower: [0.1, 0.8] }] },
  ]);
  const numbers = {
    intervals: load(save(intervals)).predict(fresh),
    crossed: crossed.predict(fresh),
    sets: sets.predict(fresh),
    calibrated: (await run("calibrateIntervals", outputs)).predict({ prediction: [1, 2] }),
    network: network.marginals({ evidence: { Wet: "yes" } }).marginals,
    counts: (await run("dempster", { a: 7, b: 2, c: 8 }, { seed: 7 })).assess("a <= 0.3"),
  };
  // JSON writes every finite number exactly.
  return JSON.stringify(numbers);
}

/** A million calls, some failing, must hold memory flat:  npm run soak [-- CALLS] */

import { setImmediate } from "node:timers/promises";
import { calibrateIntervals, calibrateSets, conformalQuantile, LeewayError } from "leeway";
import { dempster } from "leeway/dempster";
import { randomForest, ridge } from "leeway/learners";
import { readNetwork } from "leeway/networks";
import { load, save } from "leeway/store";
import { ask, readFixtures } from "./fixtures/fixtures.mjs";

const CALLS = Number(process.argv[2] ?? 1e6);
const STAGES = 10;
/** From the end of the second stage, by when the modules are compiled and their caches are full. */
const MOST_GROWTH_MEGABYTES = 4;

const y = Array.from({ length: 30 }, (_, i) => Math.sin(i));
const x = y.map((_, i) => [i, i % 3]);
const intervals = calibrateIntervals({ actual: y, prediction: y.map(() => 0) });
const sets = calibrateSets({
  actual: ["a", "b"],
  probabilities: [
    [0.8, 0.2],
    [0.3, 0.7],
  ],
  classes: ["a", "b"],
});
const forest = randomForest({ trees: 3 }).fit(x, y);
const saved = save(forest);
const network = readNetwork("BAYES 2 2 2 2 1 0 2 0 1 2 1 0 4 1 0 0.5 0.5");
const fixtures = readFixtures().map((fixture) => ({ ...fixture, model: load(fixture.bytes) }));
const cancelled = { signal: AbortSignal.abort() };

const WORKING = [
  () => conformalQuantile(y, 0.9),
  () => intervals.predict({ prediction: y }),
  () => sets.pValues({ probabilities: [[0.5, 0.5]] }),
  () => forest.predict(x).length,
  () => load(saved).predict([[1, 2]]),
  () => ridge({ penalty: 1 }).fit(x, y).predict(x),
  () => dempster([3, 2, 1], { draws: 5 }).assess("c1 <= 0.5"),
  () => network.widen(0.1).marginals(),
];

/** Refused by TypeScript, by Rust, and by a callback in the middle of Rust's work. */
const FAILING = [
  () => intervals.predict({ prediction: [Number.NaN] }),
  () => load(saved.subarray(0, 100)),
  () => network.marginals({ evidence: { 1: "1" } }),
  () => randomForest({ trees: 2e9 }).fit(x, y),
  () => dempster([3, 2, 1]).assess("c1 <= 0.5", cancelled),
];

function expectFailure(request) {
  try {
    request();
  } catch (error) {
    if (error instanceof LeewayError && error.code !== "trap") return;
    throw error;
  }
  throw new Error(`This did not fail: ${request}`);
}

/** Every fifth call fails, and one in a thousand asks one of the fixtures, which hold every kind of model. */
function makeCall(index) {
  if (index % 1000 === 1) {
    const fixture = fixtures[Math.floor(index / 1000) % fixtures.length];
    ask(fixture.model, fixture);
  } else if (index % 5 === 0) expectFailure(FAILING[(index / 5) % FAILING.length]);
  else WORKING[index % WORKING.length]();
}

const held = [];
for (let stage = 0, index = 0; stage < STAGES; stage++) {
  for (; index < (CALLS * (stage + 1)) / STAGES; index++) makeCall(index);
  // Array buffers are released only after the collection that finds them unused.
  for (let pass = 0; pass < 2; pass++) await setImmediate(globalThis.gc());
  // `external` includes WebAssembly's memory.
  const { heapUsed, external, rss } = process.memoryUsage();
  const [heap, outside, resident] = [heapUsed, external, rss].map((bytes) => (bytes / 1e6).toFixed(1));
  held.push((heapUsed + external) / 1e6);
  console.log(`${index} calls: heap ${heap} MB, WebAssembly and buffers ${outside} MB, resident ${resident} MB`);
}
const growth = held.at(-1) - held[1];
console.log(`Growth after the first fifth: ${growth.toFixed(1)} MB`);
if (growth > MOST_GROWTH_MEGABYTES) process.exitCode = 1;

// Time and memory at a usual size and at ten times that. Each of these jobs needs about n log n at the most.

import { calibrateIntervals, calibrateSets, fitIntervals } from "leeway";
import { dempster } from "leeway/dempster";
import { gradientBoosting, randomForest } from "leeway/learners";
import { load, save } from "leeway/store";
import { seeded } from "../../support/random.mjs";
import { measure } from "../measure.mjs";

/** Ten times the work, a logarithm, and data that no longer fit in the processor's caches. */
const MOST_TIME_RATIO = 20;
/** A process keeps memory that it has freed, so small peaks are hidden. The smaller run counts as at least this. */
const LEAST_MEGABYTES = 16;

const random = seeded(1);
const normals = (count) => new Float64Array(count).map(() => random.normal());

function regression(rows, columns = 10) {
  const x = { data: normals(rows * columns), rows, columns };
  return [x, normals(rows).map((noise, i) => noise + x.data[i * columns] * x.data[i * columns + 1])];
}

/** The work, its usual size, and a function that prepares it for a size. */
const JOBS = [
  [
    "calibrate and predict intervals, rows",
    500_000,
    (rows) => {
      const [actual, prediction] = [normals(rows), normals(rows)];
      return () => calibrateIntervals({ actual, prediction }).predict({ prediction });
    },
  ],
  [
    "calibrate sets of 10 classes, rows",
    50_000,
    (rows) => {
      const probabilities = { data: new Float64Array(10 * rows).fill(0.1), rows, columns: 10 };
      const actual = Array.from({ length: rows }, () => random.below(10));
      return () => calibrateSets({ actual, probabilities, classes: [...new Array(10).keys()] }, { score: "aps" });
    },
  ],
  [
    "fit 20 forest trees, rows",
    10_000,
    (rows) => {
      const data = regression(rows);
      return () => randomForest({ trees: 20 }).fit(...data);
    },
  ],
  [
    "fit 100 boosted trees, rows",
    20_000,
    (rows) => {
      const data = regression(rows);
      return () => gradientBoosting({ trees: 100 }).fit(...data);
    },
  ],
  [
    "fit split intervals to a table, rows",
    10_000,
    (rows) => {
      const table = Array.from(normals(rows), (size) => ({
        size,
        kind: `k${random.below(5)}`,
        y: size + random.normal(),
      }));
      return () => fitIntervals(table, { target: "y", method: "split" });
    },
  ],
  [
    "save and load a forest, trees",
    100,
    (trees) => {
      const forest = randomForest({ trees }).fit(...regression(2000, 3));
      return () => load(save(forest));
    },
  ],
  ["assess counts, draws", 100_000, (draws) => () => dempster([7, 2, 8], { draws }).assess("c1 <= 0.3")],
];

export default function* () {
  for (const [work, size, prepare] of JOBS) {
    const usual = measure(prepare(size), { repeats: 3 });
    yield { work: `${work}: ${size.toLocaleString("en-US")}`, ours: usual };
    const large = measure(prepare(10 * size), { repeats: 3 });
    const ratio = large.seconds / usual.seconds;
    const staysSmall = (large.megabytes ?? 0) <= 10 * Math.max(usual.megabytes ?? 0, LEAST_MEGABYTES);
    yield {
      work: `${work}: ${(10 * size).toLocaleString("en-US")}; ${ratio.toFixed(1)} times as long${ratio > MOST_TIME_RATIO ? " (missed)" : ""}`,
      ours: large,
      agree: staysSmall,
    };
  }
}

// Zheng and Zhu's ranked radii at level 0.9, with 20 draws from the true law. Only Mix-Gaussian is the source's; the
// other laws have the stray draws that ranking is meant to discount.

import { mixtureDistribution } from "leeway/density";
import { calibrateRegions, regionMetrics } from "leeway/regions";
import { matrix, mean, seeded } from "../../support/random.mjs";

/** Mixtures of Gaussians that move with one uniform input. */
const LAWS = {
  "Mix-Gaussian": { weights: [0.7, 0.3], mean: (x) => [x, 0, 5 + x, 0], deviation: [1, 1, 1, 1] },
  "heavy tails": { weights: [0.85, 0.15], mean: (x) => [x, 0, x, 0], deviation: [1, 1, 4, 4] },
  "a tenth far out": { weights: [0.9, 0.1], mean: (x) => [x, 0, x, 0], deviation: [1, 1, 5, 5] },
  "one Gaussian output": { weights: [1], mean: (x) => [x], deviation: [1] },
};

/** A law, the calibration rows and the number of repeats. */
const RUNS = [
  ["Mix-Gaussian", 100, 60],
  ["Mix-Gaussian", 1000, 20],
  ["heavy tails", 1000, 20],
  ["a tenth far out", 1000, 20],
  ["one Gaussian output", 1000, 20],
];

const METHODS = [["pcp", "19.49 (0.90)"], ["ranked-pcp-heuristic", "18.43 (0.88)"], ["ranked-pcp"]];

function drawRows(law, rows, seed) {
  const random = seeded(seed);
  const [weights, deviation] = [law.weights, law.deviation].map((own) => matrix(rows, own.length, (_, j) => own[j]));
  const centers = Array.from({ length: rows }, random.uniform).map(law.mean);
  const distribution = mixtureDistribution({ weights, mean: centers, deviation });
  return { distribution, actual: { data: distribution.sample(1, { seed }).data, rows, columns: distribution.outputs } };
}

export default function* () {
  for (const [name, rows, repeats] of RUNS) {
    for (const [method, published] of METHODS) {
      const runs = Array.from({ length: repeats }, (_, seed) => {
        const { actual, distribution } = drawRows(LAWS[name], 15_000 / repeats, 1000 + seed);
        const calibration = calibrateRegions(drawRows(LAWS[name], rows, seed), { method, draws: 20, seed });
        return regionMetrics({ actual, regions: calibration.predict({ distribution }) });
      });
      const [size, coverage] = ["meanVolume", "coverage"].map((field) => mean(runs.map((run) => run[field])));
      yield {
        source: "Zheng and Zhu, Table 1",
        figure: `${name}, mean size (coverage), ${method}, ${rows} calibration rows`,
        measured: `${size.toPrecision(3)} (${coverage.toFixed(3)})`,
        ...(name === "Mix-Gaussian" && { published, note: "no 90% region is smaller than 27.7" }),
      };
    }
  }
}

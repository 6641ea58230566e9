// Alami, Izbicki and Ben Taieb: product regions around a conditional Gaussian, on normal scores, at level 0.9.

import { gaussianNetwork } from "leeway/density";
import { calibrateRegions, regionMetrics } from "leeway/regions";
import { mean, seeded } from "../../support/random.mjs";
import { divide, loadOutputs, normalScores } from "../regions/data.mjs";

/** River flows are almost free of noise, so volume there depends on how far training goes. */
const SETS = [
  ["households", 3, { epochs: 150 }],
  ["bio", 3, { epochs: 150 }],
  ["rf1", 1, { epochs: 150, hidden: [128, 128], residual: true, batchSize: 64, schedule: "cosine", patience: 150 }],
];

/** Each with its median log volume on households, bio and rf1. */
const METHODS = [
  ["DR-CP", { method: "dr-cp" }, [3.711, 0.287, -8.145]],
  ["MR-PICP-PR", { method: "envelope" }, [4.141, 0.482, -5.683]],
  ["Bonf-PICP-PR", { method: "envelope", joint: "bonferroni" }, [4.188, 0.482, -5.436]],
  ["Max-PICP-PR", { method: "envelope", joint: "max" }, [4.203, 0.482, -5.503]],
  ["M-CP", { method: "m-cp" }, [4.305, 0.503, -3.974]],
  ["Max-Rank", { method: "max-rank" }, [4.481, 0.519, -3.461]],
  ["Bonferroni", { method: "bonferroni" }, [4.566, 0.588, -2.682]],
];

function measureSplit(all, network, seed) {
  const rows = seeded(seed).shuffled(all).slice(0, 10_000);
  const sizes = [0.6, 0.2, 0.2].map((share) => Math.floor(share * rows.length));
  const [training, calibration, test] = divide(rows, sizes, normalScores);
  const model = gaussianNetwork({ seed, validationShare: 1 / 6, ...network }).fit(training.x, training.y);
  const [known, fresh] = [calibration, test].map(({ x }) => model.distribution(x));
  return METHODS.map(([, options]) => {
    const outputs = (distribution) =>
      ["max-rank", "bonferroni"].includes(options.method)
        ? { prediction: { data: distribution.mean(), rows: distribution.rows, columns: distribution.outputs } }
        : { distribution };
    const regions = calibrateRegions({ actual: calibration.y, ...outputs(known) }, options).predict(outputs(fresh));
    return regionMetrics({ actual: test.y, regions });
  });
}

export default async function* (data) {
  for (const [column, [name, length, network]] of SETS.entries()) {
    const rows = await loadOutputs(data, name);
    const splits = Array.from({ length }, (_, seed) => measureSplit(rows, network, seed));
    for (const [index, [method, , figures]] of METHODS.entries()) {
      const [size, coverage, balance] = ["medianLogVolume", "coverage", "balance"].map((field) =>
        mean(splits.map((split) => split[index][field])),
      );
      const covers = coverage >= 0.885 && (coverage <= 0.915 || method.startsWith("Bonf"));
      yield {
        source: "Alami et al., Tables 2, 4 and 5",
        figure: `${name}, median log volume, ${method}`,
        published: figures[column],
        measured: size.toFixed(3),
        ok: covers && size <= figures[column] + (name === "rf1" ? 1 : 0.25),
        note: `coverage ${coverage.toFixed(3)}, balance ${balance.toFixed(3)}`,
      };
    }
  }
}

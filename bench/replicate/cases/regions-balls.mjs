// Unions of balls at level 0.9, in raw units: Wang et al. on real data, and Zheng and Zhu's ranked radii.

import { fitRegions } from "leeway";
import { mixtureDensityNetwork, mixtureDistribution } from "leeway/density";
import { calibrateRegions, regionMetrics } from "leeway/regions";
import { matrix, mean, seeded } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";
import { divide, loadOutputs } from "../regions/data.mjs";

const METHODS = ["pcp", "hd-pcp"];
const wide = (options) => mixtureDensityNetwork({ components: 10, hidden: [100, 100], dropout: 0.1, ...options });

/** `splits` holds each method's metrics in each split. */
function* compare(name, splits, published, { slack = 1.15, coverageSlack = 0.01 } = {}) {
  for (const [index, method] of METHODS.entries()) {
    const [size, coverage] = ["meanVolume", "coverage"].map((field) =>
      mean(splits.map((split) => split[index][field])),
    );
    yield {
      source: "Wang et al., Tables 1, 2, 5 and 8",
      figure: `${name}, mean size, ${method}`,
      published: published[index],
      measured: size.toFixed(2),
      ok: size <= slack * published[index] && Math.abs(coverage - 0.9) <= coverageSlack,
      note: `coverage ${coverage.toFixed(3)}; ${splits.length} split(s)`,
    };
  }
}

function measureSplit(rows, sizes, learner, draws, seed) {
  const [training, calibration, test] = divide(seeded(seed).shuffled(rows), sizes);
  const model = learner.fit(training.x, training.y, { seed });
  return METHODS.map((method) => {
    const known = { actual: calibration.y, distribution: model.distribution(calibration.x) };
    const regions = calibrateRegions(known, { method, draws, seed }).predict({
      distribution: model.distribution(test.x),
    });
    return regionMetrics({ actual: test.y, regions });
  });
}

/** Straight from the table, dates included. Both methods get the same split, and so can share one network. */
async function bikeRentals(data) {
  const rows = seeded(1).shuffled((await loadTable(data, "multi-output/bike_train.csv")).rows);
  const [test, known] = [rows.slice(0, 2000), rows.slice(2000)];
  let network;
  const learner = {
    fit(x, y) {
      network ??= wide().fit(x, y);
      return network;
    },
  };
  const options = {
    target: "count",
    ignore: ["casual", "registered"],
    calibrationShare: 2000 / known.length,
    learner,
    draws: 40,
  };
  return METHODS.map((method) =>
    regionMetrics({
      actual: test.map(({ count }) => count),
      ...fitRegions(known, { ...options, method }).predict(test),
    }),
  );
}

/** Two equally likely Gaussians with random linear means, variances 10 and the given covariance. */
function twoOutputMixture(rows, covariance) {
  const random = seeded(1);
  const normals = (length) => Array.from({ length }, random.normal);
  const slopes = [0, 1].map(() => [normals(6), normals(6)]);
  return Array.from({ length: rows }, () => {
    const [x, [a, b], correlation] = [normals(5), normals(2), covariance / 10];
    const noise = [a, correlation * a + Math.sqrt(1 - correlation ** 2) * b];
    const centers = slopes[random.below(2)].map((line) => x.reduce((sum, value, j) => sum + value * line[j], line[5]));
    return { x, y: centers.map((center, k) => center + Math.sqrt(10) * noise[k]) };
  });
}

function mixGaussian(rows, seed) {
  const random = seeded(seed);
  const centers = Array.from({ length: rows }, random.uniform).map((x) => [x, 0, 5 + x, 0]);
  const weights = matrix(rows, 2, (_, j) => (j ? 0.3 : 0.7));
  const distribution = mixtureDistribution({ weights, mean: centers, deviation: 1 });
  return { distribution, actual: { data: distribution.sample(1, { seed }).data, rows, columns: 2 } };
}

function* rankedRadii() {
  for (const [rows, repeats] of [
    [100, 60],
    [1000, 10],
  ]) {
    for (const [method, published] of [
      ["pcp", "19.49 (0.90)"],
      ["ranked-pcp-heuristic", "18.43 (0.88)"],
      ["ranked-pcp"],
    ]) {
      const runs = Array.from({ length: repeats }, (_, seed) => {
        const { actual, distribution } = mixGaussian(30_000 / repeats / 2, 1000 + seed);
        const regions = calibrateRegions(mixGaussian(rows, seed), { method, draws: 20, seed }).predict({
          distribution,
        });
        return regionMetrics({ actual, regions });
      });
      const [size, coverage] = ["meanVolume", "coverage"].map((field) => mean(runs.map((run) => run[field])));
      yield {
        source: "Zheng and Zhu, Table 1",
        figure: `Mix-Gaussian, mean size (coverage), ${method}, ${rows} calibration rows`,
        published,
        measured: `${size.toFixed(1)} (${coverage.toFixed(3)})`,
        note: "the true sampler; no 90% region is smaller than 27.7",
      };
    }
  }
}

export default async function* (data) {
  yield* rankedRadii();
  const [energy, narrow] = [
    await loadOutputs(data, "enb"),
    mixtureDensityNetwork({ components: 10, hidden: [16, 16] }),
  ];
  const splits = Array.from({ length: 5 }, (_, seed) => measureSplit(energy, [568, 100, 100], narrow, 1000, seed));
  yield* compare("enb", splits, [19.22, 14.13], { slack: 1.5, coverageSlack: 0.03 });
  for (const [covariance, ...published] of [
    [0, 412, 357],
    [5, 349, 303],
    [9, 206, 172],
  ]) {
    const split = measureSplit(twoOutputMixture(4300, covariance), [3000, 1000, 300], narrow, 1000, 0);
    yield* compare(`mixture with covariance ${covariance}`, [split], published, { coverageSlack: 0.03 });
  }
  yield* compare("bike", [await bikeRentals(data)], [128.13, 102.92]);
  const proteins = await loadOutputs(data, "bio", ["RMSD"]);
  yield* compare("bio", [measureSplit(proteins, [41_730, 2000, 2000], wide({ epochs: 30 }), 40, 0)], [11.47, 10.06]);
}

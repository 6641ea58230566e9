// Unions of balls at level 0.9, in raw units: Wang et al.

import { fitRegions } from "leeway";
import { mixtureDensityNetwork } from "leeway/density";
import { calibrateRegions, regionMetrics } from "leeway/regions";
import { mean, seeded } from "../../support/random.mjs";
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

/** Areas of a thousand discs cost far more than membership, so they are taken on fewer rows. */
const MOST_AREAS = 300;

/** One model, and `repeats` divisions of the other rows into calibration and test rows. */
function measureSplit(rows, [trainingRows, ...sizes], learner, { draws, seed = 0, repeats = 1 }) {
  const [shuffled, random] = [seeded(seed).shuffled(rows), seeded(seed + 1)];
  const [[training], rest] = [divide(shuffled, [trainingRows]), shuffled.slice(trainingRows)];
  const model = learner.fit(training.x, training.y, { seed });
  return Array.from({ length: repeats }, (_, repeat) => {
    const [calibration, test] = divide(repeat ? random.shuffled(rest) : rest, sizes);
    const known = { actual: calibration.y, distribution: model.distribution(calibration.x) };
    return METHODS.map((method) => {
      const calibrated = calibrateRegions(known, { method, draws, seed });
      const regionsOf = (x) => calibrated.predict({ distribution: model.distribution(x) });
      const { volume } = regionsOf(test.y[0].length > 1 ? test.x.slice(0, MOST_AREAS) : test.x).volume();
      return { meanVolume: mean(volume), coverage: mean(regionsOf(test.x).contains(test.y).map(Number)) };
    });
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

export default async function* (data) {
  const [energy, narrow] = [
    await loadOutputs(data, "enb"),
    mixtureDensityNetwork({ components: 10, hidden: [16, 16] }),
  ];
  const splits = Array.from({ length: 5 }, (_, seed) =>
    measureSplit(energy, [568, 100, 100], narrow, { draws: 1000, seed }),
  ).flat();
  yield* compare("enb", splits, [19.22, 14.13], { slack: 1.5, coverageSlack: 0.03 });
  for (const [covariance, ...published] of [
    [0, 412, 357],
    [5, 349, 303],
    [9, 206, 172],
  ]) {
    const split = measureSplit(twoOutputMixture(7000, covariance), [3000, 1000, 3000], narrow, { draws: 1000 });
    yield* compare(`mixture with covariance ${covariance}`, split, published, { coverageSlack: 0.03 });
  }
  yield* compare("bike", [await bikeRentals(data)], [128.13, 102.92]);
  const proteins = await loadOutputs(data, "bio", ["RMSD"]);
  yield* compare(
    "bio",
    measureSplit(proteins, [41_730, 2000, 2000], wide({ epochs: 30 }), { draws: 40, repeats: 10 }),
    [11.47, 10.06],
  );
}

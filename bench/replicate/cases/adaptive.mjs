// Regions of one output: chapter 5 of Izbicki's book, and CHR as Wang and others report it.

import {
  calibrateIntervals,
  calibrateLocalIntervals,
  plugInIntervals,
  toleranceLevel,
  toleranceRows,
} from "leeway/conformal";
import { mixtureDensityNetwork, mixtureDistribution, quantileDistribution } from "leeway/density";
import { holdOut, knn, quantileForest } from "leeway/learners";
import { mean, seeded, vector } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

const source = "Izbicki, Machine Learning Beyond Point Predictions";
const near = (figure, published, measured, tolerance, note) => {
  return { source, figure, published, measured, ok: Math.abs(measured - published) <= tolerance, note };
};
const apart = (rows, target) => ({
  x: rows.map(({ [target]: _, ...inputs }) => inputs),
  y: rows.map((row) => row[target]),
});

function* closedForms() {
  const modes = mixtureDistribution({ weights: [[1, 1]], mean: [[-3, 3]], deviation: 1 });
  yield near("Two modes: size of the HPD region", 6.579, plugInIntervals(modes).size()[0], 0.005, "closed form");
  const central = plugInIntervals(modes, { shape: "central" }).size()[0];
  yield near("Two modes: size of the central interval", 8.563, central, 0.001, "closed form");
  yield near(
    "Theorem 11, margin at 1000 rows",
    0.03393,
    toleranceLevel(1000, { bound: "hoeffding" }).level - 0.9,
    1e-5,
  );
  yield near("Theorem 11, rows for a margin of 0.02", 3745, toleranceRows({ margin: 0.02, confidence: 0.95 }), 0);
}

function* sine() {
  const random = seeded(1);
  const draw = (rows) => {
    const x = vector(rows, random.uniform);
    return { x, y: x.map((at) => Math.sin(2 * Math.PI * at) + 0.1 * random.normal()) };
  };
  const shares = vector(200, () => {
    const [train, held, test] = [350, 150, 500].map(draw);
    const model = knn({ neighbors: 10 }).fit(train.x, train.y);
    const calibration = calibrateIntervals({ actual: held.y, prediction: model.predict(held.x) }, { level: 0.95 });
    const { lower, upper } = calibration.predict({ prediction: model.predict(test.x) });
    return mean(test.y.map((y, i) => lower[i] <= y && y <= upper[i]));
  });
  yield near(
    "Section 5.3 listing, coverage",
    144 / 151,
    mean(shares),
    0.004,
    "200 runs; the book's one run gave 0.971",
  );
}

async function* redshifts(data) {
  const read = async (part) => (await loadTable(data, `density/photoz_sdss_${part}.csv`)).rows;
  const [training, others] = [await read("train"), await read("test")];
  const [train, held, test] = [training, others.slice(0, 2500), others.slice(2500)].map((rows) =>
    apart(rows, "redshift"),
  );
  const density = mixtureDensityNetwork({ components: 3 }).fit(train.x, train.y);
  const neighbors = knn({ neighbors: 30 }).fit(train.x, train.y);
  for (const [score, published] of [
    ["hpd-split", "0.800, 0.788"],
    ["cd-split-plus", "0.795, 0.792"],
    ["dist-split", "0.802, 0.746"],
    [undefined, "0.807, 0.658"],
  ]) {
    const outputs = ({ x }) =>
      score ? { distribution: density.distribution(x) } : { prediction: neighbors.predict(x) };
    const reference = score === "cd-split-plus" ? density.distribution(train.x.slice(0, 2500)) : undefined;
    const given = { actual: held.y, ...outputs(held), training: reference };
    const regions = calibrateLocalIntervals(given, { level: 0.8, score }).predict(outputs(test));
    const [covered, size] = [regions.contains(test.y), regions.size()];
    const parts = [({ mag_r }) => mag_r < 16.5, ({ mag_r }) => mag_r > 17.5];
    const over = (values) => parts.map((isIn) => mean(values.filter((_, i) => isIn(test.x[i]))).toFixed(3)).join(", ");
    const figure = `Table 5.1, ${score ?? "regression split"}: coverage of bright, faint`;
    yield { source, figure, published, measured: over(covered), note: `another catalog (SDSS); sizes ${over(size)}` };
  }
}

async function* proteins(data) {
  const { rows } = await loadTable(data, "multi-output/bio.csv");
  const split = holdOut(rows.length, { share: 4000 / rows.length });
  const parts = [split.train, ...[0, 1].map((side) => split.test.filter((_, i) => i % 2 === side))];
  const [train, held, test] = parts.map((part) =>
    apart(
      Array.from(part, (i) => rows[i]),
      "RMSD",
    ),
  );
  const forest = quantileForest().fit(train.x, train.y);
  const probabilities = vector(99, (i) => (i + 1) / 100);
  const outputs = ({ x }) => ({
    distribution: quantileDistribution({ probabilities, quantiles: forest.quantiles(x, probabilities) }),
  });
  const regions = calibrateLocalIntervals({ actual: held.y, ...outputs(held) }, { score: "chr" }).predict(
    outputs(test),
  );
  const [measured, coverage] = [mean(regions.size()), mean(regions.contains(test.y))];
  yield {
    source: "Wang and others, Probabilistic conformal prediction",
    figure: "Table 5, bio: size of CHR on a quantile forest",
    published: 10.21,
    measured,
    ok: measured <= 1.15 * 10.21 && Math.abs(coverage - 0.9) <= 0.02,
    note: `1 split; coverage ${coverage.toFixed(3)}`,
  };
}

export default async function* adaptive(data) {
  yield* closedForms();
  yield* sine();
  yield* redshifts(data);
  yield* proteins(data);
}

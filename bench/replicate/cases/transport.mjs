// Vector quantile regression on simulated laws, and its regions on the protein data.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { convexPotentialFlow, entropicVectorQuantiles, residualFlow, vectorQuantiles } from "leeway/density";
import { randomForest } from "leeway/learners";
import { slicedWassersteinDistance, wassersteinDistance, worstSlabCoverage } from "leeway/metrics";
import { calibrateRegions, regionMetrics } from "leeway/regions";
import { mean, seeded } from "../../support/random.mjs";
import { banana, convexVersion, funnel, glasses, star } from "../transport/laws.mjs";
import { kernelGaps, unexplainedVariance } from "../transport/measures.mjs";

const SOURCE = "Neural Optimal Transport";
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const pointsOf = ({ data, count, outputs }) =>
  times(count, (i) => Array.from(data.subarray(i * outputs, (i + 1) * outputs)));
const small = { hidden: [18, 18, 18], epochs: 40, batchSize: 128 };

function fitTo(law, learner) {
  const random = seeded(1);
  const x = times(4000, () => law.input(random));
  return learner.fit(
    x,
    x.map((input) => law.outcome(random, input)),
  );
}

/** The mean of `measure` over inputs, between true draws and those of the model or, without one, of the truth. */
function compare(law, model, measure, { inputs = 100, count = 500 } = {}) {
  const [random, other] = [seeded(2), seeded(3)];
  return mean(
    times(inputs, () => {
      const x = law.input(random);
      const truth = () => times(count, () => law.outcome(random, x));
      const draws = model ? pointsOf(model.distribution([x]).sample(count)) : times(count, () => law.outcome(other, x));
      return measure(truth(), draws, truth);
    }),
  );
}

const sliced = (truth, draws) => slicedWassersteinDistance(truth, draws, { directions: truth[0].length > 1 ? 64 : 1 });

function* tableOne() {
  const learners = Object.entries({
    "EC-NQR": entropicVectorQuantiles({ ...small, epochs: 20 }),
    "C-NQR U": vectorQuantiles({ ...small, amortized: false }),
    "AC-NQR U": vectorQuantiles(small),
    "AC-NQR Y": vectorQuantiles({ ...small, direction: "rank" }),
    CPF: convexPotentialFlow(small),
    "AC-NQR U, 160 epochs": vectorQuantiles({ ...small, epochs: 160 }),
  });
  for (const [name, law, figures] of [
    ["banana", banana, [0.111, 0.072, 0.073, 0.072, 0.069]],
    ["star", star, [0.197, 0.184, 0.182, 0.197, 0.247]],
    ["glasses", glasses, [0.748, 0.785, 0.771, 0.81, 1.687, 0.771]],
  ]) {
    const floor = compare(law, undefined, sliced);
    for (const [index, published] of figures.entries()) {
      const [method, learner] = learners[index];
      const found = compare(law, fitTo(law, learner), sliced);
      const [ok, note] = [found <= Math.max(published, 1.3 * floor), `truth against truth ${floor.toFixed(3)}`];
      yield {
        source: `${SOURCE}, Table 1`,
        figure: `sliced W2, ${name}, ${method}`,
        published,
        measured: found.toFixed(3),
        ok,
        note,
      };
    }
  }
}

function* otherMeasures() {
  const model = fitTo(banana, vectorQuantiles(small));
  const line = (figure, found, note) => ({ source: `${SOURCE}, H.1`, figure, measured: found.toFixed(3), note });
  const wide = funnel(8);
  for (const [figure, law, fitted, measure] of [
    ["W2, banana", banana, model, (truth, draws) => wassersteinDistance(truth, draws)],
    ["KDE-L1, banana", banana, model, (truth, draws, more) => kernelGaps(truth, draws, more().slice(0, 200)).l1],
    ["KDE-KL, banana", banana, model, (truth, draws, more) => kernelGaps(truth, draws, more().slice(0, 200)).kl],
    ["sliced W2, funnel in 8 outputs", wide, fitTo(wide, vectorQuantiles(small)), sliced],
  ]) {
    const [found, floor] = [fitted, undefined].map((of) => compare(law, of, measure, { inputs: 10, count: 1000 }));
    yield line(figure, found, `truth against truth ${floor.toFixed(3)}`);
  }
  const [convex, random] = [convexVersion(banana, model), seeded(4)];
  const again = convexVersion(banana, fitTo(convex, vectorQuantiles({ ...small, seed: 1 })));
  const shares = times(20, () => {
    const [x, ranks] = [banana.input(random), times(100, () => times(2, random.normal))];
    return unexplainedVariance(...[convex, again].map(({ quantile }) => ranks.map((rank) => quantile(x, rank))));
  });
  yield line("L2-UV in percent, convex banana", mean(shares));
}

/** Shuffled rows, with F7 and F9 as targets, standardized by the first `training` of them. */
function readProteins(data, training) {
  const lines = readFileSync(join(data, "multi-output", "bio.csv"), "utf8")
    .trim()
    .split("\n");
  const rows = seeded(1).shuffled(lines.slice(1).map((line) => line.split(",").map(Number)));
  const scales = [7, 9].map((column) => {
    const values = rows.slice(0, training).map((row) => row[column]);
    const center = mean(values);
    return { column, center, spread: Math.sqrt(mean(values.map((value) => (value - center) ** 2))) };
  });
  return rows.map((row) => ({
    x: row.filter((_, column) => column !== 7 && column !== 9),
    y: scales.map(({ column, center, spread }) => (row[column] - center) / spread),
  }));
}

const [xOf, yOf] = [(rows) => rows.map(({ x }) => x), (rows) => rows.map(({ y }) => y)];
const distributionOf = (model) => (rows) => ({ distribution: model.distribution(xOf(rows)) });

/** Coverage over ten draws of 2,000 calibration and 2,000 test rows; volumes on 50 test rows of each. */
function assess(rows, outputsOf, options) {
  const splits = times(10, (seed) => {
    const shuffled = seeded(seed).shuffled(rows);
    const [calibrating, test, few] = [shuffled.slice(0, 2000), shuffled.slice(2000, 4000), shuffled.slice(2000, 2050)];
    const calibration = calibrateRegions({ actual: yOf(calibrating), ...outputsOf(calibrating) }, options);
    const covered = calibration.predict(outputsOf(test)).contains(yOf(test));
    const sizes = regionMetrics({ actual: yOf(few), regions: calibration.predict(outputsOf(few)) });
    const slab = worstSlabCoverage({ x: xOf(test), covered }, { directions: 200 }).coverage;
    return [mean(covered.map(Number)), slab, sizes.meanLogVolume / 2, Math.exp(sizes.medianLogVolume)];
  });
  const [coverage, slab, logVolume, median] = times(4, (k) => mean(splits.map((split) => split[k])));
  return { coverage, slab, logVolume, median };
}

function* proteins(data) {
  const rows = readProteins(data, 12_000);
  const [training, rest] = [rows.slice(0, 12_000), rows.slice(12_000)];
  const fit = (learner) => learner.fit(xOf(training), yOf(training));
  const learner = vectorQuantiles({ hidden: [12, 12, 12, 12], epochs: 40 });
  const meanLearner = randomForest({ trees: 50 });
  const [direct, residual] = [learner, residualFlow({ learner, meanLearner })].map(fit).map(distributionOf);
  const forest = fit(meanLearner);
  const point = (of) => ({ prediction: { data: forest.predict(xOf(of)), rows: of.length, columns: 2 }, x: xOf(of) });
  for (const [name, outputsOf, method] of [
    ["PB", direct, "l-cp"],
    ["RPB", direct, "pullback-reranked"],
    ["HPD", direct, "dr-cp"],
    ["PBS", residual, "l-cp"],
    ["RPBS", residual, "pullback-reranked"],
    ["OT-CP", point, "ot-cp"],
    ["OT-CP+", point, "ot-cp-plus"],
    ["local ellipsoid", point, "local-ellipsoid"],
  ]) {
    const { coverage, slab, logVolume } = assess(rest, outputsOf, { method });
    yield {
      source: `${SOURCE}, Figures 3-4`,
      figure: `bio, coverage, ${name}`,
      published: 0.9,
      measured: coverage.toFixed(3),
      ok: Math.abs(coverage - 0.9) <= 0.01,
      note: `worst slab ${slab.toFixed(3)}; log volume per output ${logVolume.toFixed(2)}`,
    };
  }
  const flow = distributionOf(fit(convexPotentialFlow({ epochs: 60 })));
  for (const [method, published] of Object.entries({ "l-cp": 0.272, "dr-cp": 0.26 })) {
    const { coverage, slab, median } = assess(rest, flow, { method, level: 0.8 });
    yield {
      source: "Dheur et al., Table 5",
      figure: `bio, median size, MQF2, ${method}`,
      published,
      measured: median.toFixed(3),
      ok: median <= 1.25 * published,
      note: `coverage ${coverage.toFixed(3)}; worst slab ${slab.toFixed(3)}`,
    };
  }
}

export default function* (data) {
  yield* tableOne();
  yield* otherMeasures();
  yield* proteins(data);
}

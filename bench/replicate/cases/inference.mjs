// Likelihood-free inference: Izbicki, "Machine Learning Beyond Point Predictions", chapter 9.

import { flexCode, mixtureDensityNetwork } from "leeway/density";
import {
  bayesFactor,
  calibrateConfidenceSets,
  coverageDiagnostic,
  fitPosterior,
  likelihoodRatio,
  parameterGrid,
  rejectionAbc,
  seededRandom,
  simulate,
  waldo,
} from "leeway/inference";
import { knn, randomForest } from "leeway/learners";
import { mean, vector } from "../../support/random.mjs";

const source = "Izbicki, Machine Learning Beyond Point Predictions";
const sum = (values) => values.reduce((total, value) => total + value, 0);
const spread = (x) => Math.sqrt(mean(x.map((value) => value ** 2)) - mean(x) ** 2);
const digits = (values) => Array.from(values, (value) => value.toFixed(3)).join(", ");

/** Twenty normal observations. The precision's prior is Gamma(1, 1), and the mean's is N(0, 1 / precision). */
const SCENARIOS = {
  mean: {
    prior: (random) => 5 * random.normal(),
    draw: (center, random) => vector(20, () => center + random.normal()),
    sufficient: (x) => [mean(x)],
    grid: vector(1200, (i) => -6 + i / 100),
    logPosterior: (x, center) => (-20.04 * (center - (20 * mean(x)) / 20.04) ** 2) / 2,
  },
  precision: {
    prior: (random) => -Math.log(1 - random.uniform()),
    draw(precision, random) {
      const center = random.normal();
      return vector(20, () => (center + random.normal()) / Math.sqrt(precision));
    },
    sufficient: (x) => [mean(x), spread(x)],
    grid: vector(1200, (i) => 0.005 + i / 100),
    logPosterior: (x, tau) => 10 * Math.log(tau) - tau * (1 + 10 * spread(x) ** 2 + (10 * mean(x) ** 2) / 21),
  },
};

function withNoise(x, random) {
  const sorted = x.toSorted();
  const halves = [mean(x.subarray(0, 10)), mean(x.subarray(10))];
  return [mean(x), sorted[10], ...halves, spread(x), sorted[15] - sorted[5], sorted[5], ...vector(43, random.normal)];
}

/** The integrated squared errors of ABC and ABC-CDE against the exact posterior. */
async function errors({ prior, draw, grid, logPosterior }, summarize, seed, options) {
  const random = seededRandom(900 + seed);
  const x = vector(20, random.normal);
  const observed = summarize(x, random);
  const simulator = { prior, simulate: (rows, own) => rows.map(([value]) => summarize(draw(value, own), own)) };
  const near = await rejectionAbc(simulator, observed, { count: 1000, acceptance: 0.05, seed });
  const exact = grid.map((value) => Math.exp(logPosterior(x, value)));
  const models = [fitPosterior(near, { method: "abc" }), fitPosterior(near, options)];
  const [abc, cde] = models.map((model) => {
    const logs = model.distribution([observed]).logDensity({ data: grid, rows: 1, count: grid.length, outputs: 1 });
    const total = sum(exact) / 100;
    return sum(logs.map((log, i) => (Math.exp(log) - exact[i] / total) ** 2)) / 100;
  });
  return { abc, cde, importance: models[1].importance() };
}

async function* posteriors() {
  const series = (learner) => flexCode({ learner, terms: 20 });
  const forest = series(randomForest({ trees: 20, leafSize: 10 }));
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    for (const [summaries, summarize, options] of [
      ["sufficient summaries", scenario.sufficient, { learners: [series(knn({ neighbors: 100 })), forest] }],
      ["7 summaries and 43 of noise", withNoise, { learners: [forest], importanceThreshold: 0.02 }],
    ]) {
      const runs = [];
      for (const seed of [0, 1, 2]) runs.push(await errors(scenario, summarize, seed, options));
      const [abc, cde] = [mean(runs.map((run) => run.abc)), mean(runs.map((run) => run.cde))];
      const isNoisy = summarize === withNoise;
      const noise = mean(runs.map(({ importance }) => sum(importance.slice(7))));
      yield {
        source,
        figure: `Figures 9.1 to 9.4, ${name}, ${summaries}: squared error of ABC, ABC-CDE`,
        published: isNoisy ? "ABC degrades, ABC-CDE does not" : "ABC-CDE is usually lower",
        measured: digits([abc, cde]),
        ok: cde < abc,
        note: isNoisy ? `the noise has ${noise.toFixed(3)} of the importance` : "3 data sets",
      };
    }
  }
}

async function* normalMean() {
  const simulator = { prior: (r) => 10 * r.uniform() - 5, simulate: (rows, r) => rows.map(([m]) => m + r.normal()) };
  const [first, second, third] = await Promise.all([0, 1, 2].map((seed) => simulate(simulator, { count: 4000, seed })));
  const grid = parameterGrid([[-5, 5]], { points: 501 });
  for (const [name, learn] of Object.entries({ likelihoodRatio, bayesFactor, waldo })) {
    const sets = calibrateConfidenceSets(second, { statistic: learn(first) });
    const [set] = sets.predict([0], grid);
    const [coverage, size] = [mean(sets.contains(third).map(Number)), 0.02 * set.length];
    const ok = Math.abs(coverage - 0.9) < 0.025 && Math.abs(size - 3.29) < 0.33;
    const figure = `normal mean, ${name} with defaults: coverage, length at 0`;
    yield { source, figure, published: "0.900, 3.290", measured: digits([coverage, size]), ok, note: "closed form" };
  }
}

function moon([a, b], { uniform, normal }) {
  const [angle, radius] = [Math.PI * (uniform() - 0.5), 0.1 + 0.01 * normal()];
  const [across, along] = [Math.abs(a + b) / Math.SQRT2, (b - a) / Math.SQRT2];
  return [radius * Math.cos(angle) + 0.25 - across, radius * Math.sin(angle) + along];
}

async function* twoMoons() {
  const prior = ({ uniform }) => [2 * uniform() - 1, 2 * uniform() - 1];
  const simulator = { prior, simulate: (rows, random) => rows.map((row) => moon(row, random)) };
  const [first, second, third] = await Promise.all([0, 1, 2].map((seed) => simulate(simulator, { count: 8000, seed })));
  const posterior = fitPosterior(first, { learners: [mixtureDensityNetwork({ components: 8, epochs: 60 })] });
  const evaluate = (data, { data: points, rows }) =>
    posterior.distribution(data).logDensity({ data: points, rows: data.rows, count: rows / data.rows, outputs: 2 });
  const square = (points) =>
    parameterGrid(
      [
        [-1, 1],
        [-1, 1],
      ],
      { points },
    );
  const repeated = await simulate(simulator, { parameters: square(4), repeats: 500, seed: 3 });
  for (const method of ["trust", "trust++", "quantile-regression", "monte-carlo"]) {
    const options = { statistic: { evaluate }, method, level: 0.95 };
    const sets = calibrateConfidenceSets(method === "monte-carlo" ? repeated : second, options);
    const diagnostic = coverageDiagnostic({ parameters: third.parameters, covered: sets.contains(third) });
    const error = mean(diagnostic.predict(square(20)).map((share) => Math.abs(share - 0.95)));
    const area = (4 * sets.predict([[0, 0]], square(100))[0].length) / 100 ** 2;
    yield {
      source,
      figure: `Figure 9.7, two moons, ${method}: coverage, its mean local error, area`,
      published: method === "monte-carlo" ? "too small a region" : "0.95",
      measured: digits([diagnostic.overall.mean, error, area]),
      ok: method === "monte-carlo" ? undefined : Math.abs(diagnostic.overall.mean - 0.95) < 0.015,
    };
  }
}

export default async function* () {
  yield* posteriors();
  yield* normalMean();
  yield* twoMoons();
}

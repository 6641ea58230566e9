// SEMF on the small tables and the simulations, beside conformalized quantile learners of the same family.

import { fitIntervals } from "leeway";
import { quantileBoosting, quantileForest, quantileNetwork } from "leeway/learners";
import { mean, seeded, vector } from "../../support/random.mjs";
import { averageTrials, divide, loadRegression, measureIntervals, toRecords } from "../intervals.mjs";

const source = "Azizi, Boldi and Chavez-Demoulin, SEMF";
const level = 0.95;

const BASELINES = {
  boosting: () => quantileBoosting({ trees: 100, depth: 6, learningRate: 0.3 }),
  "extra-trees": () => quantileForest({ randomCuts: true, depth: 10, bootstrap: false, columnShare: 1 }),
  network: () => quantileNetwork({ hidden: [100, 100], simultaneous: true }),
};

/** The continuous ranked probability score of the uniform law on an interval (Equation 23). */
function uniformScore(y, lower, upper) {
  const [width, inside] = [upper - lower, Math.min(upper, Math.max(lower, y))];
  if (width <= 0) return Math.abs(y - lower);
  return Math.abs(y - inside) + ((inside - lower) ** 3 + (upper - inside) ** 3) / (3 * width ** 2);
}

function trial(rows, seed, options) {
  const [known, test] = divide(rows, [0.85], seed);
  const measure = (chosen) => {
    const model = fitIntervals(toRecords(known), { target: "y", level, seed, calibrationShare: 15 / 85, ...chosen });
    const { lower, upper } = model.predict(toRecords(test));
    const crps = mean(test.y.map((y, i) => uniformScore(y, lower[i], upper[i])));
    return { ...measureIntervals(test.y, { lower, upper }, level), crps };
  };
  return {
    ours: measure({ method: "semf", ...options }),
    baseline: measure({ method: "cqr", learner: BASELINES[options.family]() }),
  };
}

function row(name, published, seeds, run) {
  const { ours, baseline } = averageTrials(seeds, run);
  const gain = (metric) => `${Math.round(100 * (1 - ours[metric] / baseline[metric]))}%`;
  const gains = `gains in width ${gain("relativeWidth")}, pinball loss ${gain("intervalScore")}, CRPS ${gain("crps")}`;
  return {
    source,
    figure: `${name}, relative width at 95%`,
    published,
    measured: ours.relativeWidth,
    ok: published && ours.relativeWidth <= 1.2 * published + 0.01,
    note: `coverage ${ours.coverage.toFixed(3)}, ${gains}, ${seeds} seeds`,
  };
}

/** Table 4. Boosting has the settings of Table 5, but for at most 3 latents and 10 draws. */
const TABLES = [
  ["energy", 0.07, 5, { family: "boosting", draws: 5, latents: 1, latentScale: 0.01 }],
  ["airfoil", 0.44, 5, { family: "boosting", latents: 1 }],
  ["concrete", 0.29, 3, { family: "boosting" }],
  ["cars", 0.18, 3, { family: "boosting" }],
  ["energy", 0.06, 5, { family: "extra-trees", draws: 5, latents: 1, latentScale: 0.01, patience: 10 }],
  ["airfoil", 0.45, 2, { family: "extra-trees", draws: 5, latents: 1, rounds: 8 }],
  ["energy", 0.04, 1, { family: "network", draws: 5, latentScale: 0.01, rounds: 2 }],
  ["airfoil", 0.2, 1, { family: "network", draws: 5, latentScale: 0.01, rounds: 2 }],
];

const SIGNALS = { cosine: Math.cos, quadratic: (x) => x * x + 0.5 * Math.sin(3 * x) };
const NOISES = {
  normal: (random) => 0.5 * random.normal(),
  uniform: (random) => random.uniform() - 0.5,
  "log-normal": (random) => Math.exp(0.5 * random.normal()) - Math.exp(0.125),
  Gumbel: (random) => -0.5 * Math.log(-Math.log(random.uniform())),
};

function simulate(signal, noise, seed) {
  const random = seeded(100 + seed);
  return Array.from({ length: 1000 }, () => {
    const x = [...vector(2, random.normal)];
    return { x, y: signal(x[0]) + signal(x[1]) + noise(random) };
  });
}

export default async function* (data) {
  for (const [name, published, seeds, options] of TABLES) {
    const rows = [...new Map((await loadRegression(data, name)).map((one) => [JSON.stringify(one), one])).values()];
    yield row(`${name}, ${options.family}`, published, seeds, (seed) => trial(rows, seed, options));
  }
  for (const [shape, signal] of Object.entries(SIGNALS)) {
    for (const [kind, noise] of Object.entries(NOISES)) {
      const published = kind === "normal" ? { cosine: 0.5, quadratic: 0.18 }[shape] : undefined;
      const run = (seed) => trial(simulate(signal, noise, seed), seed, { family: "boosting" });
      yield row(`${shape} with ${kind} noise, boosting`, published, published ? 5 : 1, run);
    }
  }
}

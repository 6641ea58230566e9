// Conformal threshold ridge on the corn spectra and the simulations: 40% of rows train and 40% calibrate.

import { calibrateIntervals } from "leeway";
import { lasso, neuralNetwork, randomForest, thresholdRidge } from "leeway/learners";
import { seeded, vector } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";
import { averageTrials, divide, measureIntervals } from "../intervals.mjs";

const source = "Wu and others, Efficient prediction intervals via debiased conformal threshold ridge regression";

/** Fits `learner` on the columns that a lasso keeps. */
function afterLasso(learner) {
  return {
    fit(x, y) {
      const { slopes } = lasso().fit(x, y).coefficients;
      const kept = [...slopes.keys()].filter((j) => slopes[j] !== 0);
      const pick = (rows) => rows.map((row) => (kept.length > 0 ? kept.map((j) => row[j]) : [0]));
      const model = learner.fit(pick(x), y);
      return { predict: (fresh) => model.predict(pick(fresh)) };
    },
  };
}

const LEARNERS = {
  thresholded: () => thresholdRidge({ debias: false }),
  debiased: () => thresholdRidge(),
  "ridge at 1": () => thresholdRidge({ penalty: 1, threshold: 0, debias: false }),
  "debiased ridge at 1": () => thresholdRidge({ penalty: 1, threshold: 0 }),
  "ridge at 1000": () => thresholdRidge({ penalty: 1000, threshold: 0, debias: false }),
  "debiased ridge at 1000": () => thresholdRidge({ penalty: 1000, threshold: 0 }),
  network: () => neuralNetwork(),
  forest: () => randomForest(),
  "selected network": () => afterLasso(neuralNetwork()),
  "selected forest": () => afterLasso(randomForest()),
};

function dot(a, b) {
  return a.reduce((sum, value, j) => sum + value * (b[j] ?? 0), 0);
}

/** What is left of `direction` beside an orthonormal basis. */
function beside(basis, direction) {
  return basis.reduce((left, unit) => {
    const overlap = dot(left, unit);
    return left.map((value, j) => value - overlap * unit[j]);
  }, direction);
}

/** 50 random orthonormal directions, and a function that combines them. */
function subspace(columns, random) {
  const basis = [];
  while (basis.length < 50) {
    const rest = beside(basis, vector(columns, random.normal));
    const length = Math.sqrt(dot(rest, rest));
    basis.push(rest.map((value) => value / length));
  }
  return {
    basis,
    combine: (shares) => vector(columns, (j) => basis.reduce((sum, unit, k) => sum + shares[k] * unit[j], 0)),
  };
}

function autoregressive(columns, correlation, random) {
  const x = vector(columns, random.normal);
  for (let j = 1; j < columns; j++) x[j] = correlation * x[j - 1] + Math.sqrt(1 - correlation ** 2) * x[j];
  return x;
}

/** Case 1: correlation 0.4 within groups of 20 and 0.15 between, a rank-50 signal and four active groups. */
function grouped(columns, random) {
  const sparse = (j) => (1.5 - 0.3 * Math.floor(j / 20)) * (1 - (0.9 * (j % 20)) / 19) + 0.05 * random.normal();
  const dense = subspace(columns, random).combine(vector(50, () => 1.2 * random.normal()));
  const slopes = dense.map((slope, j) => slope + (j < 80 ? sparse(j) : 0));
  return () => {
    const [shared, groups] = [random.normal(), vector(columns / 20, random.normal)];
    const x = vector(
      columns,
      (j) => Math.sqrt(0.15) * shared + 0.5 * groups[Math.floor(j / 20)] + Math.sqrt(0.6) * random.normal(),
    );
    return { x, y: dot(x, slopes) + 1.5 * random.normal() };
  };
}

/** Case 2: a dense, weak signal. The source gives no rank; 50 is assumed. */
function weak(columns, random) {
  const { basis, combine } = subspace(columns, random);
  const outside = beside(
    basis,
    vector(columns, () => 0.3 * random.normal()),
  );
  const slopes = combine(vector(50, (k) => 0.8 * random.normal() * (1 - (0.8 * k) / 49))).map(
    (slope, j) => slope + outside[j],
  );
  const spreads = vector(columns, (j) => Math.hypot(0.2, ...basis.map((unit) => unit[j])));
  return () => {
    const x = combine(vector(50, random.normal)).map((value, j) => (value + 0.2 * random.normal()) / spreads[j]);
    return { x, y: dot(x, slopes) + 1.2 * random.normal() };
  };
}

/** Case 3: interactions that a linear model misses. Ten slopes of 1 and unit noise are assumed. */
function curved(columns, random) {
  return () => {
    const x = autoregressive(columns, 0.5, random);
    const curve = 0.7 * x[0] * x[1] - 0.5 * x[1] ** 2 + 0.6 * x[0] * x[2];
    return { x, y: dot(x, new Array(10).fill(1)) + curve + random.normal() };
  };
}

/** Case 4: strongly correlated columns, and slopes that alternate and decay. */
function decaying(columns, random) {
  const slopes = vector(columns, (j) => (-1) ** (j + 1) * Math.exp(-(j + 1) / 20));
  return () => {
    const x = autoregressive(columns, 0.8, random);
    return { x, y: dot(x, slopes) + random.normal() };
  };
}

function* compare(name, repeats, rowsFor, figures, { tolerance, note }) {
  const results = averageTrials(repeats, (seed) => {
    const [training, held, test] = divide(rowsFor(seed), [0.4, 0.4], seed);
    const measure = (method) => {
      const model = LEARNERS[method]().fit(training.x, training.y);
      const calibration = calibrateIntervals({ actual: held.y, prediction: model.predict(held.x) });
      return [method, measureIntervals(test.y, calibration.predict({ prediction: model.predict(test.x) }), 0.9)];
    };
    return Object.fromEntries(Object.keys(figures).map(measure));
  });
  for (const [method, { meanWidth: measured, coverage }] of Object.entries(results)) {
    const [figure, published] = [`${name}, ${method}, mean width`, figures[method]];
    const ok = tolerance && Math.abs(measured / published - 1) <= tolerance;
    yield {
      source,
      figure,
      published,
      measured,
      ok,
      note: `coverage ${coverage.toFixed(3)}, ${repeats} repeats; ${note}`,
    };
  }
}

export default async function* (data) {
  const { rows } = await loadTable(data, "regression/corn.csv");
  const wavelengths = Object.keys(rows[0]).filter((name) => /^\d{4}$/.test(name));
  const corn = () => rows.map((row) => ({ x: wavelengths.map((name) => row[name]), y: row["Moisture#target"] }));
  const recomputed = { note: "against a recomputation" };
  const fixed = { thresholded: 0.064, debiased: 0.065, "ridge at 1": 0.322, "debiased ridge at 1": 0.193 };
  yield* compare("Corn", 60, corn, fixed, { ...recomputed, tolerance: 0.15 });
  const others = {
    debiased: 0.367,
    network: 2.532,
    forest: 0.774,
    "selected network": 0.892,
    "selected forest": 0.718,
  };
  yield* compare("Corn", 3, corn, others, { note: "Table 2" });

  const simulated = (law, columns) => (seed) => Array.from({ length: 200 }, law(columns, seeded(1000 + seed)));
  const table = { tolerance: 0.15, note: "Table 1" };
  yield* compare("Case 1, 500 columns", 30, simulated(grouped, 500), { thresholded: 30.13, debiased: 27.63 }, table);
  yield* compare("Case 1, 1,000 columns", 10, simulated(grouped, 1000), { thresholded: 44.8, debiased: 39.36 }, table);
  const close = { ...recomputed, tolerance: 0.07 };
  yield* compare(
    "Case 1, 500 columns",
    30,
    simulated(grouped, 500),
    { "ridge at 1000": 41.2, "debiased ridge at 1000": 35.9 },
    close,
  );
  yield* compare("Case 4, 500 columns", 30, simulated(decaying, 500), { debiased: 5.18 }, close);
  for (const [name, law] of Object.entries({ "Case 2": weak, "Case 3": curved })) {
    yield* compare(`${name}, 500 columns`, 5, simulated(law, 500), { debiased: undefined }, { note: "no figure" });
  }
}

import { fitIntervals } from "leeway";
import { calibrateDistributions } from "leeway/conformal";
import { leastSquares } from "leeway/learners";
import { crps } from "leeway/metrics";
import { expect, it } from "vitest";
import { memoryInUse } from "../../packages/core/src/runtime/kernel.js";
import { expectRefusal } from "../support/check-contract.js";
import { byRow, checkMethod, checkTableMethod, inInterval } from "../support/check-method.js";
import { byRanks } from "../support/guarantees.js";
import { mean, seeded, times } from "../support/random.js";

function draw(random) {
  const [prediction, scale] = [random.normal(), 0.5 + random.uniform()];
  return { prediction, scale, y: prediction - scale * Math.log(random.uniform()) };
}
const query = (rows) => ({ prediction: rows.map((row) => row.prediction), scale: rows.map((row) => row.scale) });
const input = (rows) => ({ actual: rows.map(({ y }) => y), ...query(rows) });

function drawn(count: number, seed: number) {
  const random = seeded(seed);
  return times(count, () => draw(random));
}

checkMethod(
  "intervals/predictive-distribution",
  {
    draw,
    input,
    query,
    fit: (data, { seed: _, ...options }) => calibrateDistributions(data, options),
    predict: (system, outputs) => byRow(system.predict(outputs)),
  },
  byRanks(inInterval),
);

checkTableMethod("intervals/predictive-distribution on a table", { learner: leastSquares() });

it("gives a table the central intervals of its calibration rows' distribution", () => {
  const rows = drawn(200, 6).map(({ y }, id) => ({ id, y }));
  let trained: Float64Array;
  const learner = {
    fit({ data }) {
      trained = data;
      return { predict: (x) => new Float64Array(x.rows) };
    },
  };
  const model = fitIntervals(rows, { target: "y", method: "predictive-distribution", learner });
  const actual = rows.filter(({ id }) => !trained.includes(id)).map(({ y }) => y);
  const system = calibrateDistributions({ actual, prediction: actual.map(() => 0) });
  for (const level of [0.5, 0.9]) {
    expect(model.predict([{ id: 0 }], { level })).toMatchObject(system.predict({ prediction: [0] }, { level }));
  }
});

it("agrees with sums over each row's outcomes", () => {
  const [known, fresh] = [drawn(30, 1), drawn(20, 2)];
  const distribution = calibrateDistributions(input(known)).distribution(query(fresh));
  const { actual } = input(fresh);
  const [cdf, score, median] = [distribution.cdf(actual), distribution.crps(actual), distribution.quantile(0.5)];
  fresh.forEach(({ prediction, scale, y }, i) => {
    const outcomes = known.map((row) => prediction + (scale * (row.y - row.prediction)) / row.scale);
    const distanceTo = (point) => mean(outcomes.map((outcome) => Math.abs(outcome - point)));
    expect(cdf[i]).toBe(outcomes.filter((outcome) => outcome <= y).length / 30);
    expect(score[i]).toBeCloseTo(distanceTo(y) - mean(outcomes.map(distanceTo)) / 2, 10);
    expect(median[i]).toBeCloseTo(outcomes.sort((a, b) => a - b)[14], 10);
    expect(distribution.mean()[i]).toBeCloseTo(mean(outcomes), 10);
    expect(distribution.variance()[i]).toBeCloseTo(mean(outcomes.map((o) => o * o)) - mean(outcomes) ** 2, 10);
  });
  expect([...distribution.cdf(median)]).toEqual(fresh.map(() => 0.5));
  expect(crps({ actual, distribution }).mean).toBeCloseTo(mean(score), 12);
});

it("puts the p-values of n + 1 left-out rows one in each of n + 1 equal bins", () => {
  const rows = drawn(25, 3);
  const bins = rows.map((row, i) => {
    const system = calibrateDistributions(input(rows.filter((_, j) => j !== i)));
    return Math.floor(25 * system.distribution(query([row])).pValues([row.y], { seed: i })[0]);
  });
  expect(bins.sort((a, b) => a - b)).toEqual(times(25, (i) => i));
});

it("handles ties, groups and percentiles beyond the data", () => {
  const system = calibrateDistributions({ actual: [1, 2, 2, 5, 70], prediction: [0, 0, 0, 0, 0], group: [..."aaaab"] });
  const distribution = system.distribution({ prediction: [10, 10], group: ["a", "b"] });
  expect(byRow(distribution.cdfBounds([12, 12]))).toEqual([
    { lower: 0.2, upper: 0.8 },
    { lower: 0, upper: 0.5 },
  ]);
  expect(byRow(distribution.quantileBounds(0.9))).toEqual([
    { lower: 15, upper: Infinity },
    { lower: 80, upper: Infinity },
  ]);
  expect(byRow(distribution.quantileBounds(0.1))[0]).toEqual({ lower: -Infinity, upper: 11 });
  expect([...distribution.quantiles([0, 1]).data]).toEqual([11, 15, 80, 80]);
  const draws = distribution.sample(2000).data;
  expect(draws.slice(0, 2000).filter((y) => y === 12).length / 2000).toBeCloseTo(0.5, 1);
  expect(new Set(draws.slice(2000))).toEqual(new Set([80]));
  expectRefusal(() => system.distribution({ prediction: [0], group: ["c"] }), "group[0]");
  expect(expectRefusal(() => distribution.sample(2 ** 30)).code).toBe("too-large");
});

it("never builds a calibration-by-test matrix, and the batch size changes no answer", () => {
  const [system, fresh] = [calibrateDistributions(input(drawn(50_000, 4))), drawn(50_000, 5)];
  const answers = (rows) => {
    const [distribution, { actual }] = [system.distribution(query(rows)), input(rows)];
    const byOutcome = ["cdf", "crps", "pValues"].map((name) => distribution[name](actual));
    return [...byOutcome, distribution.quantile(0.3), distribution.sample(1).data].map((all) => all.slice(-3));
  };
  const before = memoryInUse();
  expect(answers(fresh)).toEqual(answers(fresh.slice(-3)));
  // The matrix would take 18.6 GiB.
  expect(memoryInUse() - before).toBeLessThan(32 * 2 ** 20);
});

import {
  empiricalDistribution,
  gaussianDistribution,
  gridDistribution,
  kernelDistribution,
  mixtureDistribution,
} from "leeway/density";
import {
  brierScore,
  crps,
  densityLoss,
  hpdValues,
  ksTest,
  logLoss,
  pinballLoss,
  pitHistogram,
  pitValues,
  ppCurve,
  reliability,
  weightedPinballLoss,
} from "leeway/metrics";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../test/support/check-contract.js";
import { seeded, times } from "../../../../test/support/random.js";

const random = seeded(1);
const mean = times(1500, random.normal);
const truth = {
  actual: mean.map((center) => center + 2 * random.normal()),
  distribution: gaussianDistribution({ mean, deviation: 2 }),
};
const standard = gaussianDistribution({ mean: [0], deviation: 1 });
/** A user's own distribution, with only the named methods. */
const only = (from, ...names) => ({
  rows: from.rows,
  outputs: from.outputs,
  ...Object.fromEntries(names.map((name) => [name, from[name].bind(from)])),
});

describe("losses", () => {
  it.each([
    ["L2", () => densityLoss(truth), -0.282095 / 2],
    ["log", () => logLoss(truth), 1.418939 + Math.LN2],
    ["CRPS", () => crps(truth), 0.56419 * 2],
    [
      "pinball",
      () => pinballLoss({ actual: truth.actual, quantiles: truth.distribution.quantile(0.9), probabilities: [0.9] }),
      0.175498 * 2,
    ],
  ])("the %s loss of a true Gaussian has its known mean", (_, measure, expected) => {
    const loss = measure();
    expect(Math.abs(loss.mean - expected)).toBeLessThan(3.5 * loss.standardError);
    expect(loss.standardError).toBeLessThan(0.03 * Math.abs(expected));
  });

  it("CRPS has its closed form, is twice the mean pinball loss, and is the error of a point mass", () => {
    const forecast = { actual: [0.7], distribution: standard };
    expect(crps(forecast).mean).toBeCloseTo(0.421569, 6);
    expect(2 * weightedPinballLoss(forecast, { emphasis: "none", points: 2000 }).mean).toBeCloseTo(0.421569, 5);
    expect(crps({ actual: [5], distribution: empiricalDistribution({ samples: [[2, 2]] }) }).mean).toBe(3);
  });

  it("weights the pinball loss as the closed-form integral does", () => {
    // A point mass one unit too low loses p at probability p.
    const forecast = { actual: [1], distribution: empiricalDistribution({ samples: [[0]] }) };
    for (const [emphasis, integral] of [
      ["upper", 1 / 4],
      ["lower", 1 / 12],
      ["tails", 1 / 24],
      [(p) => p, 1 / 3],
    ]) {
      expect(weightedPinballLoss(forecast, { emphasis }).mean).toBeCloseTo(integral, 4);
    }
  });

  it("estimates from draws what a user's distribution has no closed form for", () => {
    const own = { ...truth, distribution: only(truth.distribution, "sample", "logDensity") };
    expect(densityLoss(own, { draws: 200 }).mean).toBeCloseTo(densityLoss(truth).mean, 3);
    expect(Math.abs(crps(own, { draws: 200 }).mean - crps(truth).mean)).toBeLessThan(0.02);
  });

  it("scores thousands of kernels as it scores the few they repeat", () => {
    const [few, many] = [3, 3000].map((count) =>
      kernelDistribution({
        points: times(count, (i) => [0, 1, 9][i % 3]),
        weights: [times(count, () => 1)],
        bandwidth: 0.4,
      }),
    );
    expect(many.crps([0.3])[0]).toBeCloseTo(few.crps([0.3])[0], 9);
    expect(many.squaredNorm()[0]).toBeCloseTo(few.squaredNorm()[0], 9);
  });

  it("scores class probabilities in both forms", () => {
    const labeled = {
      actual: ["b", "a"],
      probabilities: [
        [0.2, 0.8],
        [0.6, 0.4],
      ],
      classes: ["a", "b"],
    };
    const binary = { actual: [true, false], probability: [0.8, 0.4] };
    expect(brierScore(binary).mean).toBeCloseTo(0.1, 12);
    expect(brierScore(labeled).mean).toBeCloseTo(0.2, 12);
    expect(logLoss(labeled).mean).toBeCloseTo(-Math.log(0.48) / 2, 12);
    expect(logLoss({ actual: [1], probability: [0] }).mean).toBe(Infinity);
  });
});

describe("PIT and HPD values", () => {
  const counts = empiricalDistribution({ samples: times(800, () => [0, 0, 1, 5]) });
  const flat = gridDistribution({ grid: [0, 1], density: times(800, () => [1, 1]) });
  const pairs = mixtureDistribution({
    weights: times(500, () => [1, 2]),
    mean: times(500, (i) => [0, i, 3, i]),
    deviation: 1,
  });
  const paired = {
    actual: times(500, (i) => [3 * random.pick([1 / 3, 2 / 3]) + random.normal(), i + random.normal()]),
    distribution: pairs,
  };

  it.each([
    ["a cdf", () => pitValues(truth)],
    ["five draws", () => pitValues({ ...truth, distribution: only(truth.distribution, "sample") }, { draws: 5 })],
    ["atoms", () => pitValues({ actual: times(800, () => [0, 0, 1, 5][random.below(4)]), distribution: counts })],
    ["a projection", () => pitValues(paired, { projection: (y) => y[0] - y[1], draws: 20 })],
    ["a Gaussian density", () => hpdValues(truth)],
    ["a flat density", () => hpdValues({ actual: times(800, random.uniform), distribution: flat })],
    ["a density in two outputs", () => hpdValues(paired, { draws: 50 })],
  ])("are uniform under the truth, from %s", (_, values) => expect(ksTest(values()).pValue).toBeGreaterThan(0.001));

  it("show distributions that are too narrow", () => {
    const narrow = { ...truth, distribution: gaussianDistribution({ mean, deviation: 1 }) };
    const { counts, lower, upper } = pitHistogram(pitValues(narrow));
    expect(Math.min(counts[0], counts[19])).toBeGreaterThan(upper);
    expect(counts[10]).toBeLessThan(lower);
    expect(
      ppCurve(hpdValues({ ...narrow, distribution: only(narrow.distribution, "sample", "logDensity") }, { draws: 50 }))
        .observed[90],
    ).toBeLessThan(0.65);
  });

  it("match the chi-square law in two Gaussian outputs", () => {
    const distribution = gaussianDistribution({ mean: [[0, 0]], deviation: [[1, 2]] });
    expect(hpdValues({ actual: [[1, 2]], distribution })[0]).toBeCloseTo(1 - Math.exp(-1), 10);
  });

  it("have the Kolmogorov-Smirnov p-values of the smallest cases", () => {
    expect(ksTest([0.8]).pValue).toBeCloseTo(0.4, 12);
    // For d up to 1 / n, P(D < d) = n! (2d - 1 / n)^n.
    expect(ksTest([0.4, 0.7]).pValue).toBeCloseTo(1 - 2 * 0.3 ** 2, 12);
  });
});

it("tabulates reliability in right-closed bins, and by the top class", () => {
  const table = reliability({ actual: [0, 1, 1, 1], probability: [0.1, 0.5, 0.7, 0.9] }, { bins: [0, 0.5, 1] });
  expect(table.bins.map(({ rows, observed }) => [rows, observed])).toEqual([
    [2, 0.5],
    [2, 1],
  ]);
  expect(table.ece).toBeCloseTo(0.2, 12);
  expect(
    reliability({
      actual: [2, 0],
      probabilities: [
        [0.1, 0.1, 0.8],
        [0.1, 0.8, 0.1],
      ],
    }).mce,
  ).toBeCloseTo(0.3, 12);
});

it.each([
  [() => crps({ actual: [1, 2], distribution: standard }), /2 rows/],
  [() => crps({ actual: [1], distribution: [1] }), /needs a distribution/],
  [() => logLoss({ actual: [1], distribution: empiricalDistribution({ samples: [[1]] }) }), /logDensity/],
  [() => brierScore({ actual: ["yes"], probability: [0.5] }), /not among/],
  [() => brierScore({ actual: [0], probabilities: [[0.5, 0.9]] }), /sums to/],
  [() => ksTest([]), /empty/],
  [() => pitHistogram([1.5]), /between 0 and 1/],
  [() => reliability({ actual: [1], probability: [1] }, { bins: [0.5, 0.2] }), /rising/],
])("refuses bad input: %#", (run, message) => void expectRefusal(run, message));

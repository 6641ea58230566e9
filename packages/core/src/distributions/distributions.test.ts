import {
  empiricalDistribution,
  gaussianDistribution,
  gridDistribution,
  kernelDistribution,
  mixtureDistribution,
  quantileDistribution,
  studentDistribution,
} from "leeway/density";
import { describe, expect, test } from "vitest";
import { checkDistribution } from "../../../../test/support/check-distribution.js";

/** A builder that picks rows out of `perRow`. */
const rowsOf =
  (make, perRow, shared = {}) =>
  (indices) =>
    make({
      ...shared,
      ...Object.fromEntries(Object.entries(perRow).map(([name, rows]) => [name, indices.map((i) => rows[i])])),
    });

const SCALAR = {
  gaussian: rowsOf(gaussianDistribution, { mean: [0.5, -3], deviation: [1, 0.4] }),
  student: rowsOf(studentDistribution, { location: [1, -2], scale: [0.7, 1], degrees: [6, 2e6] }),
  mixture: rowsOf(mixtureDistribution, {
    weights: [
      [1, 3],
      [1, 0],
    ],
    mean: [
      [-3, 2],
      [0, 9],
    ],
    deviation: [
      [0.2, 1],
      [1, 1],
    ],
  }),
  kernel: rowsOf(
    kernelDistribution,
    {
      weights: [
        [1, 0, 2],
        [1, 1, 1],
      ],
    },
    { points: [0, 1, 4], bandwidth: 0.5 },
  ),
  grid: rowsOf(
    gridDistribution,
    {
      density: [
        [0, 2, 0, 0, 1],
        [1, 1, 1, 3, 0],
      ],
    },
    { grid: [-1, 0, 0.5, 2, 3] },
  ),
  quantiles: rowsOf(
    quantileDistribution,
    {
      quantiles: [
        [1, 2, 5],
        [0, -1, 0.5],
      ],
    },
    { probabilities: [0.1, 0.5, 0.8] },
  ),
  empirical: rowsOf(empiricalDistribution, {
    samples: [
      [3, 1, 2, 2],
      [0, 5, 1, 7],
    ],
    weights: [
      [1, 1, 1, 1],
      [1, 0, 2, 5],
    ],
  }),
};
const OTHERS = {
  "extreme scales": rowsOf(gaussianDistribution, { mean: [1e-9, 1e9], deviation: [1e-10, 1e3], keys: [4, 5] }),
  "heavy tails": rowsOf(studentDistribution, { location: [0, 0], scale: [1, 1], degrees: [1, 2] }),
  "diagonal gaussian": rowsOf(gaussianDistribution, {
    mean: [
      [0, 1],
      [2, 3],
    ],
    deviation: [
      [1, 2],
      [3, 0.1],
    ],
  }),
  "full gaussian": rowsOf(gaussianDistribution, {
    mean: [
      [0, 1],
      [2, 3],
    ],
    covariance: [
      [1, 0.8, 0.8, 2],
      [4, -1, -1, 1],
    ],
  }),
  "full mixture": rowsOf(mixtureDistribution, {
    weights: [
      [1, 2],
      [3, 1],
    ],
    mean: [
      [0, 0, 3, 1],
      [1, 1, -2, 0],
    ],
    cholesky: [
      [1, 0, 0.5, 1, 0.5, 0, -1, 2],
      [1, 0, 0, 1, 2, 0, 1, 1],
    ],
  }),
};

describe("the shared check", () => {
  test.each(Object.entries({ ...SCALAR, ...OTHERS }))("%s", (_, build) => checkDistribution(build, 2));

  test("equal quantiles make an atom", () => {
    const build = rowsOf(
      quantileDistribution,
      {
        quantiles: [
          [0, 0, 2],
          [3, 3, 3],
        ],
      },
      { probabilities: [0.2, 0.5, 0.9] },
    );
    checkDistribution(build, 2, { discrete: true });
    expect([...build([0, 1]).cdf([0, 3])]).toEqual([0.5, 1]);
  });

  test("fails a density that is off by a constant", () => {
    const wrong = (indices) => {
      const right = SCALAR.gaussian(indices);
      return {
        rows: right.rows,
        outputs: 1,
        sample: (...all) => right.sample(...all),
        logDensity: (y) => right.logDensity(y).map((log) => log + 0.01),
      };
    };
    expect(() => checkDistribution(wrong, 2)).toThrow(/total mass/);
  });
});

describe("closed forms equal numerical integrals", () => {
  const [count, step] = [40_000, 0.002];
  const grid = { data: new Float64Array(count).map((_, i) => -40 + (i + 0.5) * step), rows: 1, count, outputs: 1 };
  const integral = (values) => values.reduce((total, value) => total + value * step, 0);

  test.each(Object.entries(SCALAR))("%s", (_, build) => {
    for (const single of [build([0]), build([1])]) {
      const cdf = single.cdf(grid);
      for (const y of [-4, 0.7, 6]) {
        expect(single.crps([y])[0]).toBeCloseTo(integral(cdf.map((p, i) => (p - Number(y <= grid.data[i])) ** 2)), 5);
      }
      if (!single.logDensity) continue;
      const density = single.logDensity(grid).map(Math.exp);
      expect(single.squaredNorm()[0]).toBeCloseTo(integral(density.map((f) => f * f)), 5);
      const [cutoff, exact] = [Math.exp(single.logDensity([0.3])[0]), single.massAbove([0.3])];
      if (exact)
        expect(exact.above[0]).toBeCloseTo(integral(density.map((f) => (f > cutoff * (1 + 1e-12) ? f : 0))), 2);
    }
  });

  test("the squared norm in two outputs is the mean density of the draws", () => {
    for (const name of ["diagonal gaussian", "full gaussian", "full mixture"]) {
      const single = OTHERS[name]([0]);
      const average = single
        .logDensity(single.sample(40_000))
        .reduce((total, log) => total + Math.exp(log) / 40_000, 0);
      expect(Math.abs(single.squaredNorm()[0] / average - 1)).toBeLessThan(0.02);
    }
  });
});

test("Student quantiles match tables", () => {
  const quantiles = studentDistribution({ location: [0, 0, 0], scale: 1, degrees: [1, 10, 1000] }).quantile(0.975);
  for (const [i, value] of [12.7062047, 2.2281389, 1.9623391].entries()) expect(quantiles[i]).toBeCloseTo(value, 6);
});

test("sparse and dense weights agree, and the parameters are copied", () => {
  const points = Float64Array.of(1, 2, 6);
  const sparse = empiricalDistribution({
    points,
    weights: { starts: [0, 2, 3], indices: [2, 0, 1], values: [3, 1, 5] },
  });
  const dense = empiricalDistribution({
    points,
    weights: [
      [1, 0, 3],
      [0, 1, 0],
    ],
  });
  points.fill(0);
  expect([...sparse.mean()]).toEqual([4.75, 2]);
  expect(sparse.sample(9)).toEqual(dense.sample(9));
});

test.each([
  [() => gaussianDistribution({ mean: [0, 1], deviation: [1, 0] }), /deviation\[1\] must be positive/],
  [() => gaussianDistribution({ mean: [0] }), /exactly one/],
  [() => gaussianDistribution({ mean: [[0, 0]], covariance: [[1, 2, 2, 1]] }), /positive definite/],
  [() => gaussianDistribution({ mean: [[0, 0]], cholesky: [[1, 0.5, 0, 1]] }), /lower triangular/],
  [() => gaussianDistribution({ mean: [[0, 0]], deviation: 1 }).quantile(0.5), /one output/],
  [() => gaussianDistribution({ mean: [0], deviation: 1 }).quantile(1.5), /between 0 and 1/],
  [() => gaussianDistribution({ mean: [0], deviation: 1 }).sample(2e9), /exceed 1 GiB/],
  [() => mixtureDistribution({ weights: [[0, 0]], mean: [[0, 1]], deviation: 1 }), /weights\[0\]/],
  [() => kernelDistribution({ points: [1], weights: { starts: [0, 1], indices: [1] }, bandwidth: 1 }), /indices\[0\]/],
  [() => gridDistribution({ grid: [0, 0], density: [[1, 1]] }), /must rise/],
  [() => gridDistribution({ grid: [0, 1], density: [[0, 0]] }), /positive mass/],
  [() => quantileDistribution({ probabilities: [0.9, 0.1], quantiles: [[0, 1]] }), /rising/],
])("bad parameters are named: %#", (run, message) => expect(run).toThrow(message));

import { bayesianLinear } from "leeway/bayes";
import { elasticNet, gam, lasso, leastSquares, logistic, quantileGam, quantileLinear, ridge } from "leeway/learners";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../../test/support/check-contract.js";
import { checkDistribution } from "../../../../../test/support/check-distribution.js";
import { checkClassifier, checkLearner, checkRegressor } from "../../../../../test/support/check-learner.js";
import { mean, seeded, times } from "../../../../../test/support/random.js";

const REGRESSORS = { leastSquares, ridge, lasso, elasticNet, bayesianLinear, gam };
for (const [name, make] of Object.entries(REGRESSORS)) checkRegressor(name, make());
checkClassifier("logistic", logistic());
for (const [name, make] of Object.entries({ quantileLinear, quantileGam })) {
  describe(name, () => void checkLearner(make(), (model, x) => Array.from(model.quantiles(x, [0.95]).data)));
}

const dot = (a, b) => a.reduce((sum, value, j) => sum + value * b[j], 0);
const near = (values, digits = 8) => Array.from(values, (value: number) => expect.closeTo(value, digits));

function problem(rows, columns, seed = 1) {
  const random = seeded(seed);
  const x = times(rows, () => {
    const common = random.normal();
    return times(columns, (j) => 3 + (1 + (j % 3)) * (common + random.normal()));
  });
  return { x, y: x.map((row) => 1 + 2 * row[0] - row[columns - 1] + random.normal()), random };
}

describe("a polynomial feature map", () => {
  checkRegressor("bayesianLinear of degree 2", bayesianLinear({ degree: 2 }));

  it("gives the posterior of the products written out", () => {
    const { x, y } = problem(20, 2);
    const mapped = x.map(([a, b]) => [a, b, a * a, a * b, b * b, a * a * a, a * a * b, a * b * b, b * b * b]);
    const options = { standardize: false, noise: 2, priorVariance: 0.3 };
    const [model, written] = [
      bayesianLinear({ ...options, degree: 3 }).fit(x, y),
      bayesianLinear(options).fit(mapped, y),
    ];
    expect([...model.coefficients.slopes]).toEqual(near(written.coefficients.slopes));
    expect([...model.intervals(x).upper]).toEqual(near(written.intervals(mapped).upper));
  });

  it("recovers a polynomial of degree 10 far from the origin", () => {
    const chebyshev = (at) => Math.cos(10 * Math.acos((at - 2000) / 10));
    const x = times(41, (i) => 1990 + i / 2);
    const model = leastSquares({ degree: 10 }).fit(x, x.map(chebyshev));
    expect([...model.predict([1993.3, 2008.1])]).toEqual(near([1993.3, 2008.1].map(chebyshev), 7));
  });

  it("leaves categories alone, takes a gap for the mean, and refuses what is too large", () => {
    const x = times(12, (i) => ({ kind: i % 2 ? "a" : "b", size: i }));
    const model = leastSquares({ degree: 2 }).fit(
      x,
      times(12, (i) => i * i + 5 * (i % 2)),
    );
    expect([
      ...model.predict([
        { kind: "a", size: 20 },
        { kind: "b", size: null },
      ]),
    ]).toEqual(near([405, 5.5 ** 2]));
    expectRefusal(() => model.predict([{ kind: "a", size: 1e100 }]), /Rescale/);
    const wide = problem(5, 80);
    expect(expectRefusal(() => bayesianLinear({ degree: 2 }).fit(wide.x, wide.y)).code).toBe("too-large");
  });
});

describe("the linear-model interval", () => {
  it("equals the textbook formula for one column", () => {
    // Slope 2.2, intercept -0.5 and RSS 1.8; 2.9199855804 is the 95% point of t with 2 degrees of freedom.
    const model = leastSquares().fit([1, 2, 3, 4], [2, 4, 5, 9]);
    const half = 2.9199855804 * Math.sqrt(0.9 * (1 + 1 / 4 + 2.5 ** 2 / 5));
    const { lower, upper } = model.intervals([5]);
    expect([lower[0], upper[0]]).toEqual(near([10.5 - half, 10.5 + half]));
    expect(leastSquares({ plugIn: true }).fit([1, 2, 3, 4], [2, 4, 5, 9]).distribution([5]).variance()[0]).toBeCloseTo(
      0.45,
      12,
    );
  });

  it("covers at its level with few rows for its columns", () => {
    const covered = times(800, (seed) => {
      const { x, y } = problem(11, 6, seed * 7919);
      const { lower, upper } = leastSquares().fit(x.slice(1), y.slice(1)).intervals([x[0]]);
      return Number(lower[0] <= y[0] && y[0] <= upper[0]);
    });
    expect(Math.abs(mean(covered) - 0.9)).toBeLessThan(4 * Math.sqrt(0.09 / 800));
  });

  it("ignores a repeated column, with a warning, and refuses when no freedom is left", () => {
    const { x, y } = problem(30, 3);
    const twice = x.map((row) => [...row, 2 * row[0], 5]);
    const model = leastSquares().fit(twice, y);
    expect([...model.intervals(twice).upper]).toEqual(near(leastSquares().fit(x, y).intervals(x).upper));
    expect(model.warnings).toMatchObject([{ code: "collinear" }]);
    expectRefusal(() => leastSquares().fit(x.slice(0, 4), y.slice(0, 4)).intervals(x), /do not outnumber/);
    checkDistribution((rows) => model.distribution(rows.map((row) => twice[row])), 2);
  });
});

describe.each([
  [60, 8],
  [15, 40],
])("on %i rows of %i columns", (rows, columns) => {
  const { x, y, random } = problem(rows, columns);
  const weight = times(rows, () => 0.5 + random.uniform());
  const pull = (errors, j) => mean(errors.map((error, i) => weight[i] * error * (x[i][j] ?? 1))) / mean(weight);

  it.each([0, 0.4, 1])("the elastic net with lasso share %d meets its optimality conditions", (lassoShare) => {
    const model = elasticNet({ penalty: 0.7, lassoShare, standardize: false }).fit(x, y, { weight });
    const { intercepts, slopes } = model.coefficients;
    const errors = y.map((value, i) => value - intercepts[0] - dot(slopes, x[i]));
    expect(pull(errors, columns)).toBeCloseTo(0, 9);
    slopes.forEach((slope, j) => {
      const gradient = 2 * pull(errors, j) - 1.4 * (1 - lassoShare) * slope;
      if (slope === 0) expect(Math.abs(gradient)).toBeLessThanOrEqual(0.7 * lassoShare);
      else expect(gradient).toBeCloseTo(0.7 * lassoShare * Math.sign(slope), 4);
    });
  });

  it.each([2, 3])("logistic regression for %i classes zeroes its gradient", (classes) => {
    const labels = y.map((value) => Math.min(classes - 1, Number(value > 1) + Number(value > 4)));
    const model = logistic({ penalty: 0.05, standardize: false }).fit(x, labels, { weight });
    const [{ data }, last] = [model.probabilities(x), classes - 1];
    const errors = labels.map((label, i) => Number(label === last) - data[i * classes + last]);
    const expected = [...model.coefficients.slopes.slice(-columns).map((slope) => 0.1 * slope), 0];
    expect(times(columns + 1, (j) => pull(errors, j))).toEqual(near(expected, 6));
  });

  it("the Bayesian mean is ridge with penalty noise² / (n × prior variance)", () => {
    const model = bayesianLinear({ noise: 2, priorVariance: 0.5, standardize: false }).fit(x, y);
    expect([...model.predict(x)]).toEqual(
      near(
        ridge({ penalty: 8 / rows, standardize: false })
          .fit(x, y)
          .predict(x),
      ),
    );
  });
});

it("Bayesian linear regression has the conjugate posterior", () => {
  // With x = (1, 2), y = (1, 3) and a prior variance of 1: V = 1/6, m = 7/6 and y'y - m²/V = 11/6.
  const plain = { intercept: false, standardize: false, priorVariance: [[1]] };
  const known = bayesianLinear({ ...plain, noise: 1 }).fit([1, 2], [1, 3]);
  expect([known.predict([3])[0], known.varianceSplit([3]).epistemic[0]]).toEqual(near([3.5, 1.5]));
  const unknown = bayesianLinear({ ...plain, noiseShape: 2, noiseScale: 1 }).fit([1, 2], [1, 3]);
  expect(unknown.distribution([3]).variance()[0]).toBeCloseTo((2.5 * (1 + 11 / 12)) / 2, 10);
  expectRefusal(
    () =>
      bayesianLinear({
        priorVariance: [
          [1, 2],
          [2, 1],
        ],
      }).fit([[1, 2]], [1]),
    /positive definite/,
  );
});

it("the cross-validated lasso finds two signals among more columns than rows", () => {
  const { x, y } = problem(60, 100);
  const sizes = Array.from(lasso().fit(x, y).coefficients.slopes, Math.abs);
  expect(sizes.flatMap((size, j) => (size > 0.4 ? [j] : []))).toEqual([0, 99]);
});

it("logistic regression warns of separated classes and survives a single one", () => {
  expect(logistic({ penalty: 0 }).fit([1, 2, 3, 4], [0, 0, 1, 1]).warnings).toMatchObject([{ code: "separated" }]);
  expect([...logistic().fit([1, 2], ["a", "a"]).probabilities([7]).data]).toEqual([1]);
});

it.each([0.03, 0.5, 0.8])("the linear %d-quantile has the loss of the best line through two rows", (probability) => {
  const { x, y, random } = problem(25, 1);
  const weight = times(25, () => 0.1 + random.uniform());
  const loss = (line) => mean(y.map((value, i) => weight[i] * (line(i) - value) * ((value <= line(i)) - probability)));
  const through = (a, b) => (i) => y[a] + ((y[b] - y[a]) * (x[i][0] - x[a][0])) / (x[b][0] - x[a][0]);
  const least = Math.min(...times(25, (a) => times(a, (b) => loss(through(a, b)))).flat());
  const { data } = quantileLinear({ probabilities: [probability] })
    .fit(x, y, { weight })
    .quantiles(x);
  expect(loss((i) => data[i])).toBeCloseTo(least, 10);
});

describe("additive models", () => {
  const random = seeded(3);
  const x = times(600, () => [6 * random.uniform(), random.normal()]);
  const truth = ([a, b]) => Math.sin(a) + 0.5 * b * b;
  const y = x.map((row) => truth(row) + 0.3 * random.normal());

  it("recover smooth curves and continue them straight", () => {
    const model = gam().fit(x, y);
    // About 20 coefficients estimated from 600 rows leave an error of 0.09 * 20 / 600 = 0.003.
    expect(mean(model.predict(x).map((value, i) => (value - truth(x[i])) ** 2))).toBeLessThan(0.006);
    const [a, b, c] = model.predict([
      [7, 0],
      [8, 0],
      [9, 0],
    ]);
    expect(c - b).toBeCloseTo(b - a, 9);
    expect(b - a).toBeGreaterThan(0.3);
  });

  it("balance the weighted errors at an expectile, and count rows at a quantile", () => {
    const curve = gam({ expectile: 0.9 }).fit(x, y).predict(x);
    expect(mean(y.map((value, i) => (value - curve[i]) * (value > curve[i] ? 0.9 : 0.1)))).toBeCloseTo(0, 9);
    const { data } = quantileGam().fit(x, y).quantiles(x, [0.05]);
    expect(mean(y.map((value, i) => Number(value <= data[i])))).toBeCloseTo(0.05, 2);
  });
});

describe.each(Object.entries({ ...REGRESSORS, quantileLinear, quantileGam }))("%s on awkward data", (name, make) => {
  const { x, y, random } = problem(41, 3);
  const answers = (model, rows) => (model.predict ? model.predict(rows) : model.quantiles(rows, [0.5]).data);
  const fitted = (rows, targets, options?) => answers(make().fit(rows, targets, options), rows);

  it("follows the units of the target", () => {
    for (const unit of [1e-9, 1e9]) {
      expect([
        ...fitted(
          x,
          y.map((value) => value * unit),
        ).map((value) => value / unit),
      ]).toEqual(near(fitted(x, y), 5));
    }
    expect([
      ...fitted(
        x,
        y.map((value) => value + 1e9),
      ).map((value) => value - 1e9),
    ]).toEqual(near(fitted(x, y), 4));
  });

  it("copes with constants, one row, and more columns than rows", () => {
    expect([
      ...fitted(
        x,
        y.map(() => 1e9),
      ),
    ]).toEqual(
      near(
        y.map(() => 1e9),
        5,
      ),
    );
    expect([
      ...fitted(
        x.map((row) => [...row, 0.1]),
        y,
      ),
    ]).toEqual(near(fitted(x, y), 5));
    expect([...fitted([[1, 2]], [5])]).toEqual(near([5]));
    const wide = problem(6, 15);
    expect(fitted(wide.x, wide.y).every((value) => Math.abs(value) <= 1.5 * Math.max(...wide.y.map(Math.abs)))).toBe(
      true,
    );
  });

  it("counts a weight as that many copies", () => {
    const fixed = /ridge|lasso|elastic/.test(name) ? { penalty: 0.1 } : /gam/i.test(name) ? { smoothing: 1 } : {};
    const weight = x.map(() => random.below(3));
    const repeat = (values) => values.flatMap((value, i) => times(weight[i], () => value));
    const [weighted, repeated] = [make(fixed).fit(x, y, { weight }), make(fixed).fit(repeat(x), repeat(y))];
    expect([...answers(weighted, x)]).toEqual(near(answers(repeated, x), 5));
  });
});

import {
  flexCode,
  gaussianDistribution,
  indicatorClassifier,
  kernelDensity,
  mixtureRegression,
  ratioDensity,
} from "leeway/density";
import { gradientBoosting, gradientBoostingClassifier, knn } from "leeway/learners";
import { densityLoss, logLoss } from "leeway/metrics";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../test/support/check-contract.js";
import { checkDistribution } from "../../../../test/support/check-distribution.js";
import { checkClassifier, checkLearner } from "../../../../test/support/check-learner.js";
import { mean, seeded, times } from "../../../../test/support/random.js";

/** Two branches, at plus and minus 1 + x, each with deviation 0.3. The least L2 loss is -0.470. */
function branches(rows, seed) {
  const random = seeded(seed);
  const x = times(rows, () => 2 * random.uniform());
  return { x, y: x.map((value) => (random.below(2) ? 1 : -1) * (1 + value) + 0.3 * random.normal()) };
}
const [train, test] = [branches(600, 1), branches(400, 2)];
const trees = gradientBoosting({ trees: 30, depth: 2 });
const classifier = gradientBoostingClassifier({ trees: 60, leaves: 8 });
const ESTIMATORS = {
  flexCode: flexCode({ learner: knn({ neighbors: 40 }), terms: 24 }),
  mixtureRegression: mixtureRegression(),
  kernelDensity: kernelDensity({ inputBandwidth: [0.1, 0.3, 1], outputBandwidth: [0.03, 0.08, 0.3] }),
  ratioDensity: ratioDensity({ learner: classifier, points: 80 }),
};

describe.each(Object.entries(ESTIMATORS))("%s", (_, learner) => {
  checkLearner(learner, (model, x) => Array.from(model.distribution(x).quantile(0.7)));

  it("gives distributions close to the truth", () => {
    const model = learner.fit(train.x, train.y);
    checkDistribution((indices) => model.distribution(indices.map((i) => test.x[i])), 2);
    // Ignoring x gives -0.215.
    expect(densityLoss({ actual: test.y, distribution: model.distribution(test.x) }).mean).toBeLessThan(-0.37);
  });

  const few = branches(100, 3);
  const spread = (x, y, options?) => Math.sqrt(learner.fit(x, y, options).distribution(x.slice(0, 1)).variance()[0]);

  it("follows the target's units, and ignores a constant column", () => {
    const usual = spread(few.x, few.y);
    for (const unit of [1e-9, 1e9])
      expect(
        spread(
          few.x,
          few.y.map((y) => y * unit),
        ) /
          unit /
          usual,
      ).toBeCloseTo(1, 1);
    expect(
      spread(
        few.x.map((x) => [x, 7]),
        few.y.map((y) => y + 1e9),
      ) / usual,
    ).toBeCloseTo(1, 1);
  });

  it("refuses a constant target", () =>
    void expectRefusal(
      () =>
        spread(
          few.x,
          few.y.map(() => 3),
        ),
      /constant/,
    ));

  it("heeds row weights", () => {
    const model = learner.fit(few.x, few.y, { weight: few.y.map((y) => (y > 0 ? 1 : 0.01)) });
    expect(model.distribution([1]).cdf([0])[0]).toBeLessThan(0.25);
  });

  it("can be cancelled", () => {
    expect(expectRefusal(() => spread(few.x, few.y, { signal: { aborted: true } })).code).toBe("cancelled");
  });
});

it("the ratio trick finds by default a narrow density that no single input explains", () => {
  const random = seeded(5);
  const x = times(800, () => times(3, random.normal));
  const y = x.map(([a, b, c]) => a + b + c + 0.2 * random.normal());
  const distribution = ratioDensity().fit(x.slice(0, 500), y.slice(0, 500)).distribution(x.slice(500));
  // The truth has -1 / (2 * 0.2 * sqrt(pi)) = -1.41, and ignoring x gives -0.16.
  expect(densityLoss({ actual: y.slice(500), distribution }).mean).toBeLessThan(-1.15);
});

it("copes with more columns than rows, or says why not", () => {
  const random = seeded(4);
  const [x, y] = [times(12, () => times(30, random.normal)), times(12, random.normal)];
  const { mixtureRegression: linear, ...others } = ESTIMATORS;
  expectRefusal(() => linear.fit(x, y), /at least 64 rows/);
  for (const learner of Object.values(others)) {
    expect(
      learner
        .fit(x, y)
        .distribution(x)
        .variance()
        .every((variance) => variance > 0 && variance < 20),
    ).toBe(true);
  }
});

describe("flexCode", () => {
  const random = seeded(5);
  const x = times(500, () => [random.normal(), random.normal()]);

  it("has the basis functions' means as coefficients when x says nothing", () => {
    const constant = { fit: (_, y) => ({ predict: ({ rows }) => times(rows, () => mean(y)) }) };
    const fit = (basis) =>
      flexCode({ learner: constant, basis, terms: 3, validationShare: 0 }).fit([0, 0, 0], [0, 1, 4]).coefficients([0])
        .data;
    const expected = { cosine: [1, 1 / 3, (2 * Math.SQRT2) / 3], fourier: [1, (2 * Math.SQRT2) / 3, Math.SQRT2 / 3] };
    for (const [basis, values] of Object.entries(expected)) {
      for (const [term, value] of fit(basis).entries()) expect(value).toBeCloseTo(values[term], 12);
    }
  });

  it("finds the input that matters, and drops terms that are noise", () => {
    const model = flexCode({ learner: trees, terms: 20 }).fit(
      x,
      x.map(([, b]) => b + random.normal()),
    );
    expect(model.importance()[1]).toBeGreaterThan(0.6);
    expect(model.terms[0]).toBeLessThan(15);
  });

  it("models two outputs, as the kernel estimator does", () => {
    const y = x.map(([a]) => [a + 0.5 * random.normal(), 100 * random.uniform()]);
    for (const learner of [
      flexCode({ learner: knn({ neighbors: 40 }), bumpThreshold: 0.1, sharpening: 1 }),
      kernelDensity({ inputBandwidth: 0.3, outputBandwidth: 0.3 }),
    ]) {
      const model = learner.fit(x, y);
      const distribution = model.distribution([
        [-1, 0],
        [1, 0],
      ]);
      const [left, middle, right] = distribution.mean();
      expect(right - left).toBeGreaterThan(1.4);
      expect(Math.abs(middle - 50)).toBeLessThan(12);
      checkDistribution(() => model.distribution([[1, 0]]), 1);
    }
  });
});

describe("mixtureRegression", () => {
  it("is least squares, with the variance divided by n, for one plain component", () => {
    const model = mixtureRegression({ components: 1, varyingDeviations: false }).fit([0, 1, 2, 3], [0, 2, 1, 5]);
    // The line is -0.1 + 1.4 x, and the squared residuals sum to 4.2.
    expect(model.predict([10])[0]).toBeCloseTo(13.9, 7);
    expect(model.distribution([10]).variance()[0]).toBeCloseTo(1.05, 4);
  });

  it("recovers weights and deviations that vary with x", () => {
    const random = seeded(6);
    const x = times(2000, random.normal);
    const y = x.map((v) =>
      random.uniform() < 1 / (1 + Math.exp(-v))
        ? 3 + v + Math.exp(0.5 * v - 1) * random.normal()
        : -2 * v + 0.5 * random.normal(),
    );
    const model = mixtureRegression().fit(x, y);
    const { weights, mean: means, deviation } = model.parameters([1]);
    const upper = Number(means.data[1] > means.data[0]);
    const found = [
      weights.data[upper],
      means.data[upper],
      deviation.data[upper],
      means.data[1 - upper],
      deviation.data[1 - upper],
    ];
    for (const [i, value] of [0.731, 4, 0.607, -2, 0.5].entries())
      expect(Math.abs(found[i] - value)).toBeLessThan(0.08);
    expect(model.warnings).toEqual([]);
    expect(mixtureRegression({ iterations: 1 }).fit(x, y).warnings[0].code).toBe("not-converged");
  });
});

it("the kernel estimator equals its formula, and answers far from the data", () => {
  const model = kernelDensity({ inputBandwidth: 1, outputBandwidth: 0.5 }).fit([-1, 1], [0, 4]);
  const [near, far] = [Math.exp(-0.125), Math.exp(-1.125)];
  const expected = (far * Math.exp(-4.5) + near * Math.exp(-0.5)) / (near + far) / Math.sqrt(2 * Math.PI);
  expect(logLoss({ actual: [3], distribution: model.distribution([0.5]) }).mean).toBeCloseTo(-Math.log(expected), 10);
  expect(model.distribution([1e6]).mean()[0]).toBe(4);
});

it("the ratio trick returns the true density from the ideal classifier, whatever the reference", () => {
  const normal = (y, center, deviation) => Math.exp(-0.5 * ((y - center) / deviation) ** 2) / deviation;
  const wide = gaussianDistribution({ mean: [0], deviation: 3 });
  for (const [reference, density] of [
    ["uniform", () => 1],
    [wide, (y) => normal(y, 0, 3)],
  ]) {
    const probabilities = ({ data, rows }) =>
      times(rows, (i) => {
        const odds = normal(data[2 * i + 1], data[2 * i], 0.5) / density(data[2 * i + 1]) / 3;
        return [1 / (1 + odds), odds / (1 + odds)];
      });
    const learner = { fit: () => ({ classes: [0, 1], probabilities }) };
    const distribution = ratioDensity({ learner, reference, points: 400 }).fit(train.x, train.y).distribution([1]);
    expect(distribution.quantile(0.975)[0]).toBeCloseTo(1.98, 2);
  }
});

checkClassifier("indicatorClassifier", indicatorClassifier({ learner: trees }));

import {
  acquisition,
  bart,
  bootstrap,
  ensembleDistribution,
  gaussianProcess,
  maximize,
  sparseGaussianProcess,
  varianceSplit,
} from "leeway/bayes";
import { knnClassifier, leastSquares } from "leeway/learners";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../test/support/check-contract.js";
import { checkDistribution } from "../../../../test/support/check-distribution.js";
import { checkRegressor } from "../../../../test/support/check-learner.js";
import { mean, seeded, times } from "../../../../test/support/random.js";

const SHORT = { trees: 20, draws: 60, burnIn: 60 };
const LEARNERS = {
  gaussianProcess: gaussianProcess({ restarts: 1 }),
  sparseGaussianProcess: sparseGaussianProcess({ inducingPoints: 15, restarts: 1 }),
  bart: bart(SHORT),
  "heteroscedastic bart": bart({ ...SHORT, varianceTrees: 5, chains: 2 }),
};
for (const [name, learner] of Object.entries(LEARNERS)) checkRegressor(name, learner);
checkRegressor("bootstrap", bootstrap(leastSquares(), { members: 10 }));

const near = (values, digits = 7) => Array.from(values, (value: number) => expect.closeTo(value, digits));
const variance = (values) => mean(values.map((value) => value ** 2)) - mean(values) ** 2;

function wave(rows, spread = (_x) => 0.2) {
  const random = seeded(rows);
  const x = times(rows, () => 6 * random.uniform());
  return { x, y: x.map((value) => Math.sin(value) + spread(value) * random.normal()), random };
}

describe.each(Object.entries(LEARNERS))("%s", (_, learner) => {
  const { x, y } = wave(30);

  it("predicts a proper distribution whose variance splits exactly", () => {
    const model = learner.fit(x, y);
    checkDistribution((rows) => model.distribution(rows.map((row) => 3 + 5 * row)), 2);
    const { aleatoric, epistemic } = model.varianceSplit([3]);
    expect(aleatoric[0] + epistemic[0]).toBeCloseTo(model.distribution([3]).variance()[0], 12);
  });

  it("follows the target's units, and copes with constants, one row and more columns than rows", () => {
    const upper = (rows, targets) => learner.fit(rows, targets).distribution(rows).quantile(0.9);
    for (const unit of [2 ** -30, 2 ** 30]) {
      expect([
        ...upper(
          x,
          y.map((value) => value * unit),
        ).map((value) => value / unit),
      ]).toEqual(near(upper(x, y), 3));
      expect(
        learner
          .fit(
            x,
            y.map(() => unit),
          )
          .predict([1])[0] / unit,
      ).toBeCloseTo(1, 6);
    }
    expect(
      upper(
        x.map(() => 1),
        y,
      )[0],
    ).toBeGreaterThan(mean(y) + Math.sqrt(variance(y)));
    expect(upper([[1, 2]], [5])[0]).toBeGreaterThanOrEqual(5);
    expect(
      upper(
        times(3, (i) => x.slice(10 * i, 10 * i + 10)),
        [1, 2, 4],
      ).every(Number.isFinite),
    ).toBe(true);
  });
});

describe("Gaussian processes", () => {
  const fixed = { amplitude: 2, lengthScale: 1, noise: 0.5, standardize: false };

  it("match the closed form for two rows", () => {
    // The targets are 3 ± 2, and (1, -1) and (1, 1) are the covariance's eigenvectors.
    const kernel = (distance) => 4 * Math.exp(-(distance ** 2) / 2);
    const [minus, plus, a, b] = [4.25 - kernel(1), 4.25 + kernel(1), kernel(2), kernel(1)];
    const model = gaussianProcess(fixed).fit([0, 1], [1, 5]);
    expect(model.predict([2])[0]).toBeCloseTo(3 + (2 * (b - a)) / minus, 8);
    expect(model.varianceSplit([2]).epistemic[0]).toBeCloseTo(
      4 - (a - b) ** 2 / (2 * minus) - (a + b) ** 2 / (2 * plus),
      8,
    );
    expect(model.hyperparameters.logLikelihood).toBeCloseTo(
      -4 / minus - Math.log(2 * Math.PI * Math.sqrt(minus * plus)),
      8,
    );
  });

  it("follow the Matérn kernel's closed form away from one row", () => {
    const model = gaussianProcess({ kernel: "matern", amplitude: 2, lengthScale: 3, noise: 1, standardize: false });
    const distance = (Math.sqrt(5) * 1.5) / 3;
    const covariance = 4 * (1 + distance + distance ** 2 / 3) * Math.exp(-distance);
    expect(model.fit([0], [7]).varianceSplit([1.5]).epistemic[0]).toBeCloseTo(4 - covariance ** 2 / 5, 6);
  });

  it("agree whether exact, sparse on every row, or updated row by row", () => {
    const [x, y, fresh] = [
      [0, 1, 2.5, 3, 5, 6],
      [1, 4, -2, 1, 3, -1],
      [0.3, 4, 9],
    ];
    const summary = (model) => [
      ...model.distribution(fresh).quantiles([0.1, 0.9]).data,
      model.hyperparameters.logLikelihood,
    ];
    const exact = near(summary(gaussianProcess(fixed).fit(x, y)), 6);
    expect(summary(sparseGaussianProcess(fixed).fit(x, y))).toEqual(exact);
    expect(summary(gaussianProcess(fixed).fit(x.slice(0, 4), y.slice(0, 4)).update(x.slice(4), y.slice(4)))).toEqual(
      exact,
    );
  });

  it("find the noise and an irrelevant column, and doubt more away from the data", () => {
    const { x, y, random } = wave(120);
    const model = gaussianProcess({ lengthPerColumn: true }).fit(
      x.map((value) => [value, random.normal()]),
      y,
    );
    const { noise, lengthScales } = model.hyperparameters;
    expect(Math.abs(noise / 0.2 - 1)).toBeLessThan(4 / Math.sqrt(2 * 120));
    expect(lengthScales[1]).toBeGreaterThan(10 * lengthScales[0]);
    const [inside, outside] = model.varianceSplit([
      [3, 0],
      [12, 0],
    ]).epistemic;
    expect(outside).toBeGreaterThan(30 * inside);
  });

  it("draw whole functions with the right covariance", () => {
    const model = gaussianProcess(fixed).fit([0, 1], [1, 5]);
    const { data } = model.sampleFunctions([0, 1], 4000, { prior: true });
    const steps = times(4000, (draw) => data[4000 + draw] - data[draw]);
    expect(Math.abs(variance(steps) / (8 - 8 * Math.exp(-0.5)) - 1)).toBeLessThan(0.09);
    const posterior = model.sampleFunctions([2], 4000).data;
    expect(Math.abs(variance(posterior) / model.varianceSplit([2]).epistemic[0] - 1)).toBeLessThan(0.09);
  });

  it("refuse too many rows at once", () => {
    const many = new Float64Array(5000);
    expect(expectRefusal(() => gaussianProcess().fit(many, many), /sparseGaussianProcess/).code).toBe("too-large");
  });
});

describe("BART", () => {
  it("returns its prior with the likelihood off", () => {
    const random = seeded(1);
    const x = times(40, () => times(10, random.normal));
    const model = bart({ priorOnly: true, trees: 100, draws: 2000 }).fit(
      x,
      times(40, (i) => i / 39),
    );
    // 0.05, 0.95 * 0.7625², and 0.95 * 2 * 0.7625 * 0.2375 * (1 - 0.95 / 9)².
    for (const [size, share] of [0.05, 0.5523, 0.2753].entries()) {
      expect(Math.abs(model.leafShares[size] - share)).toBeLessThan(0.01);
    }
    expect(Math.abs(model.varianceSplit([x[0]]).epistemic[0] / 0.25 ** 2 - 1)).toBeLessThan(0.13);
    const noise = Math.sqrt(
      leastSquares()
        .fit(
          x,
          times(40, (i) => i / 39),
        )
        .varianceSplit([x[0]]).aleatoric[0] *
        (27 / 29),
    );
    expect(Math.abs(mean(model.draws([x[0]]).deviation.data.map((value) => Number(value < noise))) - 0.9)).toBeLessThan(
      0.03,
    );
  });

  it("gives one possible split its posterior probability, found by quadrature", () => {
    // The targets span [-0.5, 0.5], and so many degrees of freedom pin the noise at its least-squares value.
    const [x, y] = [
      [0, 0, 0, 1, 1, 1],
      [-0.5, 0.1, -0.3, 0.5, -0.1, 0.3],
    ];
    const noise = (2 * 3 * variance(y.slice(0, 3))) / 4;
    const density = (error, spread) => Math.exp(-(error ** 2) / (2 * spread)) / Math.sqrt(2 * Math.PI * spread);
    const integral = (values, factor = (_leaf) => 1) =>
      4 *
      mean(
        times(400, (i) => i / 100 - 2).map((leaf) =>
          values.reduce((p, value) => p * density(value - leaf, noise), factor(leaf) * density(leaf, 1 / 16)),
        ),
      );
    const odds = (integral(y.slice(0, 3)) * integral(y.slice(3))) / integral(y);
    const share = odds / (1 + odds);
    const settings = { trees: 1, draws: 40_000, splitProbability: 0.5, noiseDegrees: 10_000, noiseQuantile: 0.5 };
    const model = bart(settings).fit(x, y);
    expect(Math.abs(model.leafShares[1] - share)).toBeLessThan(0.02);
    const leafMean = integral(y.slice(3), (leaf) => leaf) / integral(y.slice(3));
    expect(Math.abs(model.predict([1])[0] - share * leafMean)).toBeLessThan(0.005);
  });

  it("doubts the mean more in a stretch without rows", () => {
    const random = seeded(2);
    const x = times(60, (i) => (i % 2 ? 0.8 : 0) + 0.2 * random.uniform());
    const y = x.map((at) => 2 * at * at + 0.2 * random.normal());
    const [left, middle, right] = bart({ trees: 50, draws: 500 }).fit(x, y).varianceSplit([0.1, 0.4, 0.9]).epistemic;
    expect(middle).toBeGreaterThan(4 * Math.max(left, right));
  });

  it("follows noise that varies", () => {
    const { x, y } = wave(500, (value) => (value < 3 ? 0.1 : 0.6));
    const { aleatoric } = bart({ trees: 30, varianceTrees: 10, draws: 200 }).fit(x, y).varianceSplit([1.5, 4.5]);
    for (const [row, noise] of [0.1, 0.6].entries()) {
      expect(Math.abs(Math.log(Math.sqrt(aleatoric[row]) / noise))).toBeLessThan(0.4);
    }
  });

  it("fits gamma outcomes", () => {
    const random = seeded(2);
    const x = times(600, (i) => i % 2);
    const y = x.map((side) => (1 + 9 * side) * mean(times(4, () => -Math.log(random.uniform()))));
    const model = bart({ ...SHORT, likelihood: "gamma" }).fit(x, y);
    const predicted = model.distribution([0, 1]);
    [1, 10].forEach((center, row) => {
      expect(Math.abs(predicted.mean()[row] / center - 1)).toBeLessThan(0.12);
      expect(Math.abs(Math.sqrt(predicted.variance()[row]) / (center / 2) - 1)).toBeLessThan(0.17);
    });
    checkDistribution((rows) => model.distribution(rows), 2);
    const draws = model.distribution([0]).sample(20_000).data;
    const score = mean(times(10_000, (i) => Math.abs(draws[i] - 2) - Math.abs(draws[i] - draws[10_000 + i]) / 2));
    expect(Math.abs(model.distribution([0]).crps([2])[0] - score)).toBeLessThan(0.02);
    expectRefusal(() => bart({ likelihood: "gamma" }).fit([1, 2], [1, 0]), /positive/);
  });
});

describe("ensembles", () => {
  it("mix densities, and split the variance with the members' count as divisor", () => {
    const ensemble = ensembleDistribution({
      mean: [
        [0, 4],
        [1, 1],
      ],
      deviation: [
        [1, 3],
        [2, 2],
      ],
    });
    expect(ensemble.varianceSplit()).toEqual({ aleatoric: Float64Array.of(5, 4), epistemic: Float64Array.of(4, 0) });
    expect(varianceSplit([ensemble, ensemble]).aleatoric).toEqual(Float64Array.of(9, 4));
  });

  it("the bootstrap variance of a mean tends to its sum of squares over n²", () => {
    const { x, y } = wave(20);
    const average = { fit: (_x, targets) => ({ predict: () => [mean(targets)] }) };
    const [found] = bootstrap(average, { members: 2000 }).fit(x, y).meanDistribution([0]).variance();
    expect(Math.abs(found / (variance(y) / 20) - 1)).toBeLessThan(4 * Math.sqrt(2 / 2000));
  });

  it("bootstrapped classifiers all keep every class", () => {
    const model = bootstrap(knnClassifier(), { members: 20 }).fit([1, 2, 3], ["a", "b", "c"]);
    expect(model.map([1], (member, x) => member.probabilities(x).columns)).toEqual(times(20, () => 3));
  });
});

describe("Bayesian optimization", () => {
  it("scores candidates as quadrature does, and without doubt by their gain", () => {
    const belief = { rows: 2, outputs: 1, mean: () => Float64Array.of(1, 3), variance: () => Float64Array.of(4, 0) };
    const expected = (value) =>
      16 *
      mean(
        times(16_000, (i) => (i + 0.5) / 1000 - 8).map(
          (z) => (value(1 + 2 * z) * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI),
        ),
      );
    const score = (rule) => [...acquisition(belief, { rule, incumbent: 1.5, margin: 0.5 })];
    expect(score("expected-improvement")).toEqual(near([expected((value) => Math.max(0, value - 2)), 1], 6));
    expect(score("probability-of-improvement")).toEqual(near([expected((value) => Number(value > 2)), 1], 6));
    expect(score("upper-confidence-bound")).toEqual([5, 3]);
  });

  it("finds the higher of two peaks, in a box or among candidates", async () => {
    const objective = async ([x]) => -Math.sin(3 * x) - Math.cos(2 * x);
    for (const domain of [{ bounds: [[0, 5]] }, { candidates: times(100, (i) => i / 20) }]) {
      const { point, points } = await maximize(objective, { ...domain, steps: 15 });
      expect(Math.abs(point[0] - Math.PI / 2)).toBeLessThan(0.05);
      expect(points).toHaveLength(20);
    }
    await expect(maximize(() => Number.NaN, { bounds: [[0, 1]] })).rejects.toThrow(/finite number/);
  });
});

import {
  calibrateProbabilities,
  gaussianDistribution,
  globalCoverageTest,
  localCoverageTest,
  recalibrateDistributions,
} from "leeway/density";
import { knn } from "leeway/learners";
import { brierScore, ksTest, logLoss, pitValues, reliability } from "leeway/metrics";
import { describe, expect, it } from "vitest";
import { checkContract, expectRefusal } from "../../../../test/support/check-contract.js";
import { checkDistribution } from "../../../../test/support/check-distribution.js";
import { mean, seeded, softmax, times } from "../../../../test/support/random.js";

const normal = (means, deviation) => gaussianDistribution({ mean: means, deviation });
const phi = (z) => normal([0], 1).cdf([z])[0];

/** The truth is N(a + b, 1). The forecast N(a, 2) ignores b, yet its PIT values are uniform overall. */
function omitted(rows, seed) {
  const random = seeded(seed);
  const x = times(rows, () => [random.normal(), random.normal()]);
  const actual = x.map(([a, b]) => a + b + random.normal());
  const distribution = normal(
    x.map(([a]) => a),
    Math.SQRT2,
  );
  return { x, actual, distribution, values: pitValues({ actual, distribution }) };
}

describe("coverage tests", () => {
  const { x, values } = omitted(1000, 1);

  it("find an omitted input that the Kolmogorov-Smirnov test misses", () => {
    expect(ksTest(values).pValue).toBeGreaterThan(0.01);
    expect(globalCoverageTest({ x, values }, { simulations: 49 }).pValue).toBe(0.02);
    const options = { learner: knn({ neighbors: 30 }), simulations: 9, probabilities: [0.3, 0.7], points: 50 };
    expect(globalCoverageTest({ x, values }, options).pValue).toBe(0.1);
  });

  it("draw local curves that show the direction of the error", () => {
    const local = localCoverageTest(
      {
        x,
        values,
        at: [
          [0, -1],
          [0, 1],
        ],
      },
      { probabilities: [0.5] },
    );
    expect(Math.max(...local.pValues)).toBeLessThan(0.02);
    // Three standard errors of a share of 64 neighbors.
    for (const [i, b] of [-1, 1].entries()) expect(Math.abs(local.curves.data[i] - phi(-b))).toBeLessThan(0.14);
    expect(local.upper.data[0] - local.lower.data[0]).toBeCloseTo(1.96 / 8, 1);
  });

  it("keep their level for a right model", () => {
    const random = seeded(2);
    const pValues = times(150, (seed) => {
      const [data, options] = [
        { x: x.slice(0, 30), values: times(30, random.uniform) },
        { simulations: 9, seed },
      ];
      return [
        globalCoverageTest(data, options).pValue,
        localCoverageTest({ ...data, at: [[0, 0]] }, options).pValues[0],
      ];
    });
    for (const test of [0, 1]) {
      expect(Math.abs(mean(pValues.map((pair) => Number(pair[test] <= 0.2))) - 0.2)).toBeLessThan(
        3 * Math.sqrt(0.16 / 150),
      );
    }
  });
});

describe("recalibrateDistributions", () => {
  const draw = (random) => ({ x: random.normal(), value: random.uniform() ** 2 });
  describe.each([false, true])("with x: %s", (isLocal) => {
    const inputs = (rows) => (isLocal ? { x: rows.map(({ x }) => x) } : {});
    checkContract({
      draw,
      input: (rows) => ({ values: rows.map(({ value }) => value), ...inputs(rows) }),
      query: (rows) => ({ means: rows.map(({ x }) => x), ...inputs(rows) }),
      fit: (data, { level: _, ...options }) => recalibrateDistributions(data, options),
      predict: (model, { means, x }) => Array.from(model.predict({ distribution: normal(means, 1), x }).sample(1).data),
    });
  });

  it.each([{}, { bandwidth: 0.1 }])("turns N(0.3, 0.8²) into the true N(0, 1), with %o", (options) => {
    const actual = times(3000, seeded(3).normal);
    const model = recalibrateDistributions(
      {
        values: pitValues({
          actual,
          distribution: normal(
            actual.map(() => 0.3),
            0.8,
          ),
        }),
      },
      options,
    );
    const [curve] = model.curves({ probabilities: [phi(-1)] }).data;
    expect(Math.abs(curve - phi(0.3 - 0.8))).toBeLessThan(0.03);
    const corrected = model.predict({ distribution: normal([0.3], 0.8) });
    expect(Math.abs(corrected.quantile(0.1)[0] + 1.2816)).toBeLessThan(0.1);
    checkDistribution((indices) => model.predict({ distribution: normal(indices, 0.8) }), 2);
  });

  it("recovers most of what an omitted input costs", () => {
    const [held, fresh] = [omitted(2000, 4), omitted(1000, 5)];
    const model = recalibrateDistributions({ values: held.values, x: held.x });
    const distribution = model.predict({ distribution: fresh.distribution, x: fresh.x });
    // The expected log loss is 1.766 before, and 1.419 for the truth.
    expect(logLoss({ actual: fresh.actual, distribution }).mean).toBeLessThan(1.59);
    checkDistribution(
      (indices) => model.predict({ distribution: normal(indices, 1), x: indices.map((i) => [0, i]) }),
      2,
    );
    expectRefusal(() => model.predict({ distribution: fresh.distribution }), /needs x/);
  });

  it("corrects a user's own distribution as it does a built-in one", () => {
    const [model, builtIn] = [recalibrateDistributions({ values: [0.2, 0.3, 0.7] }), normal([0, 5], 1)];
    const own = { rows: 2, outputs: 1, cdf: (y) => builtIn.cdf(y), quantile: (p) => builtIn.quantile(p) };
    expect(model.predict({ distribution: own }).sample(3)).toEqual(model.predict({ distribution: builtIn }).sample(3));
  });

  it("keeps a finite density when values pile up at 0 and 1", () => {
    const corrected = recalibrateDistributions({ values: [0, 0, 0, 1, 1] }).predict({
      distribution: normal([0, 0], 1),
    });
    expect(corrected.logDensity([-9, 0]).every(Number.isFinite)).toBe(true);
  });
});

describe("calibrateProbabilities", () => {
  /** Its logits are twice the true ones. */
  const overconfident = (classes) => (random) => {
    const logits = times(classes, random.normal);
    return { actual: random.pick(softmax(logits)), probabilities: softmax(logits.map((logit) => 2 * logit)) };
  };
  const columnsOf = (rows) => ({
    actual: rows.map(({ actual }) => actual),
    probabilities: rows.map(({ probabilities }) => probabilities),
  });
  const sample = (classes, seed) => {
    const random = seeded(seed);
    return columnsOf(times(3000, () => overconfident(classes)(random)));
  };

  describe.each(["platt", "binning", "isotonic", "temperature"])("%s", (method) => {
    checkContract({
      draw: overconfident(2),
      input: columnsOf,
      query: (rows) => ({ probability: rows.map(({ probabilities }) => probabilities[1]) }),
      fit: (data, { level: _, seed: __, ...options }) => calibrateProbabilities(data, { ...options, method }),
      predict: (model, query) => Array.from(model.predict(query)),
    });

    it.each([2, 3])("mends new rows' probabilities of %i classes", (classes) => {
      const [fresh, model] = [sample(classes, 7), calibrateProbabilities(sample(classes, 6), { method })];
      const mended = { ...fresh, probabilities: model.predict({ probabilities: fresh.probabilities }) };
      expect(reliability(mended, { bins: 5 }).ece).toBeLessThan(0.4 * reliability(fresh, { bins: 5 }).ece);
      expect(brierScore(mended).mean).toBeLessThan(brierScore(fresh).mean);
    });

    it("gives probabilities for one class, equal scores and separated classes", () => {
      for (const [actual, probability] of [
        [
          [1, 1],
          [0.2, 0.9],
        ],
        [
          [0, 1],
          [0.5, 0.5],
        ],
        [
          [0, 1],
          [0, 1],
        ],
      ]) {
        const result = calibrateProbabilities({ actual, probability }, { method }).predict({
          probability: [0, 0.5, 1],
        });
        expect(result.every((p) => p >= 0 && p <= 1)).toBe(true);
      }
    });
  });

  it("finds the temperature by either loss, and by Platt scaling of logits", () => {
    const data = sample(2, 8);
    for (const loss of ["log", "brier"])
      expect(Math.abs(calibrateProbabilities(data, { loss }).temperature - 2)).toBeLessThan(0.25);
    const platt = calibrateProbabilities(data, { method: "platt" });
    expect(Math.abs(platt.predict({ probability: [0.9] })[0] - 0.75)).toBeLessThan(0.03);
  });

  it("gives observed frequencies where there are just two scores", () => {
    const data = { actual: [0, 0, 0, 1, 1, 0], probability: [0.1, 0.1, 0.1, 0.1, 0.9, 0.9] };
    for (const method of ["platt", "binning", "isotonic"]) {
      const [low, high] = calibrateProbabilities(data, { method }).predict({ probability: [0.1, 0.9] });
      expect(Math.abs(low - 0.25) + Math.abs(high - 0.5)).toBeLessThan(1e-6);
    }
    // A quarter of the way between the scores, the logit is three quarters of ln(1 / 3).
    const plain = calibrateProbabilities(data, { method: "platt", input: "probability" });
    expect(plain.predict({ probability: [0.3] })[0]).toBeCloseTo(1 / (1 + 3 ** 0.75), 6);
    expectRefusal(() => calibrateProbabilities(data, { bins: 5 }), /belongs to the method "binning"/);
  });
});

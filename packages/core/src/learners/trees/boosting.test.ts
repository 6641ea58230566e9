import { gradientBoosting, gradientBoostingClassifier, quantileBoosting } from "leeway/learners";
import { describe, expect, it } from "vitest";
import { checkClassifier, checkLearner, checkRegressor } from "../../../../../test/support/check-learner.js";
import { mean, seeded, softmax, times } from "../../../../../test/support/random.js";
import { toNested } from "../../runtime/rows.js";

checkRegressor("gradientBoosting", gradientBoosting());
checkClassifier("gradientBoostingClassifier", gradientBoostingClassifier());

const STUMP = { trees: 1, leaves: 2, leafSize: 1, learningRate: 1, penalty: 0 };

describe("boosted means", () => {
  it("shrinks the residual of a step geometrically, with the penalty in the denominator", () => {
    // Each leaf has two rows, so a round removes 0.5 * 2 / (2 + 3) of what is left.
    const model = gradientBoosting({ ...STUMP, trees: 7, learningRate: 0.5, penalty: 3 }).fit(
      [0, 0, 1, 1],
      [0, 0, 8, 8],
    );
    expect(model.predict([1])[0]).toBeCloseTo(8 - 4 * 0.8 ** 7, 6);
    expect(model.trees).toBe(7);
  });

  it("learns from a gap, and sends unexpected gaps the way of most rows", () => {
    const learnt = gradientBoosting(STUMP).fit([[1], [2], [3], [null], [null]], [0, 0, 0, 5, 5]);
    expect([...learnt.predict([[null], [99]])]).toEqual([5, 0]);
    expect(
      gradientBoosting(STUMP)
        .fit([1, 2, 3, 4], [0, 4, 4, 4])
        .predict([[null]])[0],
    ).toBe(4);
  });

  it("treats a code without rows or without weight exactly as a gap", () => {
    const random = seeded(1);
    const codes = times(600, (i) => (i % 9 === 0 ? Number.NaN : [0, 1, 3, 4, 5, 6][random.below(6)]));
    const column = (data) => ({ data, rows: data.length, columns: 1, categories: Uint32Array.of(8) });
    const y = codes.map((code) => (Number.isNaN(code) ? 9 : (code * 5) % 7) + random.normal());
    const model = gradientBoosting().fit(column(codes), y, { weight: codes.map((code) => Number(code !== 4)) });
    const [gap, ...others] = model.predict(column([Number.NaN, 2, 4, 7]));
    expect(gap).toBeCloseTo(9, 0);
    expect(others).toEqual([gap, gap, gap]);
  });

  it("stops early on noise, and credits the column that matters", () => {
    const random = seeded(2);
    const x = times(400, () => times(3, random.normal));
    const learner = gradientBoosting({ trees: 500, patience: 5, rowShare: 0.7, columnShare: 0.7 });
    expect(learner.fit(x, times(400, random.normal)).trees).toBeLessThan(30);
    expect(
      learner
        .fit(
          x,
          x.map((row) => row[1]),
        )
        .importance()[1],
    ).toBeGreaterThan(0.85);
  });

  it("does not reuse a binning after the inputs were changed in place", () => {
    const x = Float64Array.of(1, 2, 3, 4);
    gradientBoosting(STUMP).fit(x, [0, 0, 4, 4]);
    expect(gradientBoosting(STUMP).fit(x.reverse(), [0, 0, 4, 4]).predict([1])[0]).toBe(4);
  });

  it("follows the scale of the target", () => {
    const random = seeded(3);
    const x = times(40, () => times(60, (j) => (j === 1 ? 7 : random.normal())));
    const fitted = (change) =>
      gradientBoosting({ trees: 10 })
        .fit(
          x,
          x.map((row) => change(row[0])),
        )
        .predict(x)[0];
    expect(fitted((y) => y * 2 ** -30) * 2 ** 30).toBe(fitted((y) => y));
    expect(fitted((y) => y + 1e9) - 1e9).toBeCloseTo(
      fitted((y) => y),
      4,
    );
    expect(fitted(() => 0.1)).toBe(0.1);
  });

  it("refuses at once what cannot fit in memory", () => {
    expect(() => gradientBoosting({ trees: 2e9 }).fit([1, 2], [1, 2])).toThrow(
      expect.objectContaining({ code: "too-large" }),
    );
  });
});

describe("quantileBoosting", () => {
  checkLearner(quantileBoosting(), (model, x) => toNested(model.quantiles(x, [0.05, 0.95])));

  it("comes near the least possible pinball loss, without crossing", () => {
    const random = seeded(4);
    const draw = () => {
      const x = times(2000, random.uniform);
      return [x, x.map((value) => 10 * value + (0.5 + value) * random.normal())];
    };
    const [[x, y], [fresh, actual]] = [draw(), draw()];
    const rows = toNested(
      quantileBoosting({ probabilities: [0.9, 0.1, 0.11] })
        .fit(x, y)
        .quantiles(fresh),
    );
    expect(rows.every(([a, b, c]) => a <= b && b <= c)).toBe(true);
    const loss = mean(rows.map((row, i) => (actual[i] - row[2]) * (0.9 - Number(actual[i] < row[2]))));
    // The true 0.9-quantile of a normal loses 0.175498 deviations, and the mean deviation is 1.
    expect(loss).toBeLessThan(1.1 * 0.175498);
  });

  it("starts from the weighted quantile, and refuses quantiles that it has not fitted", () => {
    const model = quantileBoosting(STUMP).fit([0, 0, 0], [1, 2, 3], { weight: [1, 1, 8], probabilities: [0.2, 0.3] });
    expect([...model.quantiles([0], [0.3, 0.2]).data]).toEqual([3, 2]);
    expect(() => model.quantiles([0], [0.5])).toThrow(/has the quantiles 0.2, 0.3/);
  });
});

describe("boosted classes", () => {
  it.each([2, 4])("recovers the true probabilities of %i classes", (count) => {
    const random = seeded(count);
    const truth = (x) => softmax(times(count, (k) => k * (x - 1)));
    const x = times(6000, (i) => i % 3);
    const model = gradientBoostingClassifier({ trees: 60 }).fit(
      x,
      x.map((value) => random.pick(truth(value))),
    );
    const expected = [0, 1, 2].flatMap(truth);
    // Four standard errors of a share of 2,000 rows.
    for (const [i, share] of model.probabilities([0, 1, 2]).data.entries()) {
      expect(Math.abs(share - expected[i])).toBeLessThan(0.045);
    }
  });

  it("is certain of the only class that has rows", () => {
    const model = gradientBoostingClassifier().fit([1, 2], ["b", "b"], { classes: ["a", "b", "c"] });
    expect([...model.probabilities([5]).data]).toEqual([0, 1, 0]);
  });
});

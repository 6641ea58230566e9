import {
  bayesRule,
  crossValidate,
  kFold,
  knn,
  knnClassifier,
  leastSquares,
  risk,
  timeSplits,
  tune,
} from "leeway/learners";
import { expect, it } from "vitest";
import { expectRefusal } from "../../../../test/support/check-contract.js";
import { mean, seeded, times } from "../../../../test/support/random.js";

const random = seeded(1);
const x = times(200, () => 6 * random.uniform());
const y = x.map((value) => Math.sin(value) + 0.5 * random.normal());

it("risk is the mean with its standard error", () => {
  expect(risk([1, 2, 3])).toMatchObject({ mean: 2, upper: expect.closeTo(2 + 2 / Math.sqrt(3), 12) });
  expect(risk([1, 2, 3, Infinity], { weight: [5, 5, 5, 0] })).toEqual(risk([1, 2, 3]));
  expect(risk([4]).standardError).toBe(Infinity);
});

it("leave-one-out risk of least squares equals its leverage formula", () => {
  const [prediction, center] = [leastSquares().fit(x, y).predict(x), mean(x)];
  const spread = mean(x.map((value) => (value - center) ** 2));
  const errors = y.map((value, i) => (value - prediction[i]) / (1 - (1 + (x[i] - center) ** 2 / spread) / 200));
  const found = crossValidate(leastSquares(), x, y, { splits: kFold(200, { folds: 200 }) });
  expect(found.mean).toBeCloseTo(mean(errors.map((error) => error ** 2)), 10);
});

it("tune avoids both too few and too many neighbors, for numbers and for labels", () => {
  const records = x.map((size) => ({ size }));
  const { best, model } = tune([1, 15, 160], (neighbors) => knn({ neighbors }), records, y);
  expect(best).toBe(15);
  expect(model.predict([{ size: 1 }])).toEqual(knn({ neighbors: 15 }).fit(x, y).predict([1]));
  const labels = y.map((value) => (value > 0 ? "up" : "down"));
  expect(tune([1, 15, 160], (neighbors) => knnClassifier({ neighbors }), x, labels).best).toBe(15);
  expectRefusal(() => crossValidate(knn(), x, y, { splits: kFold(300) }), /beyond the 200/);
});

it("time splits never train on later rows", () => {
  const lists = timeSplits(10, { folds: 2, gap: 1, window: 4 }).map(({ train, test }) => [[...train], [...test]]);
  expect(lists).toEqual([
    [
      [0, 1, 2],
      [4, 5, 6],
    ],
    [
      [2, 3, 4, 5],
      [7, 8, 9],
    ],
  ]);
  expectRefusal(() => timeSplits(5), /need 6 rows/);
});

it("the Bayes rule switches at the cost ratio", () => {
  const probabilities = [0.19, 0.21].map((ill) => [1 - ill, ill]);
  expect(
    bayesRule(
      { probabilities, classes: ["well", "ill"] },
      {
        costs: [
          [0, 1],
          [4, 0],
        ],
      },
    ),
  ).toEqual(["well", "ill"]);
});

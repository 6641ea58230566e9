import { ridge, thresholdRidge } from "leeway/learners";
import { expect, it } from "vitest";
import { checkRegressor } from "../../../../../test/support/check-learner.js";
import { mean, seeded, times } from "../../../../../test/support/random.js";

checkRegressor("thresholdRidge", thresholdRidge());

const random = seeded(1);
const draw = (rows) => times(rows, () => times(40, () => random.normal()));
const [x, fresh] = [draw(15), draw(5)];
const y = x.map((row) => 3 * row[0] - 2 * row[1] + 0.1 * random.normal());
const expectClose = (found, wanted) => [...found].map((value, i) => expect(value).toBeCloseTo(wanted[i], 8));
const plain = ridge({ penalty: 30 / 15 });

it("without a threshold is ridge, plus a second ridge on its residuals when debiased", () => {
  const first = plain.fit(x, y);
  expectClose(
    thresholdRidge({ penalty: 30, threshold: 0, debias: false }).fit(x, y).predict(fresh),
    first.predict(fresh),
  );
  const second = plain
    .fit(
      x,
      first.predict(x).map((fitted, i) => y[i] - fitted),
    )
    .predict(fresh);
  const sum = first.predict(fresh).map((value, i) => value + second[i]);
  expectClose(thresholdRidge({ penalty: 30, threshold: 0 }).fit(x, y).predict(fresh), sum);
});

it("thresholds first, and then adds back shrinkage within the span of the rows only", () => {
  // Orthogonal columns of unit variance, the first given twice. Ridge with penalty 4 gives 1, 1 and 0.1.
  const design = [1, -1].flatMap((a) => [1, -1].map((b) => [a, a, b]));
  const target = design.map(([a, , b]) => 3 * a + 0.2 * b);
  const slopes = (options) => thresholdRidge({ penalty: 4, ...options }).fit(design, target).coefficients.slopes;
  expectClose(slopes({ threshold: 0.5, debias: false }), [1, 1, 0]);
  expectClose(slopes({ threshold: 0.5 }), [4 / 3, 4 / 3, 0]);
  // In a wide table, the correction is what ridge loses, beside least norm, in refitting the thresholded fit.
  const kept = thresholdRidge({ penalty: 30, threshold: 0.15, debias: false }).fit(x, y);
  const nearest = ridge({ penalty: 0 }).fit(x, kept.predict(x)).predict(fresh);
  const shrunk = plain.fit(x, kept.predict(x)).predict(fresh);
  const wanted = kept.predict(fresh).map((value, i) => value + nearest[i] - shrunk[i]);
  expectClose(thresholdRidge({ penalty: 30, threshold: 0.15 }).fit(x, y).predict(fresh), wanted);
});

it("predicts the mean under a huge threshold", () => {
  expectClose(
    thresholdRidge({ threshold: 1e9 }).fit(x, y).predict(fresh),
    times(5, () => mean(y)),
  );
});

it("reports leave-one-out errors that refitting confirms, and takes the best penalty", () => {
  const penalty = [0.1, 10, 1000];
  const model = thresholdRidge({ penalty, threshold: 0.05, folds: 15 }).fit(x, y);
  const errors = penalty.map((one) =>
    x.map((row, i) => {
      const others = (_, j) => j !== i;
      const fitted = thresholdRidge({ penalty: one, threshold: 0.05 }).fit(x.filter(others), y.filter(others));
      return Math.abs(y[i] - fitted.predict([row])[0]);
    }),
  );
  const risks = errors.map((each) => mean(each.map((error) => error ** 2)));
  expectClose(model.path.risks, risks);
  expectClose(
    model.path.widths,
    errors.map((each) => 2 * each.sort((a, b) => a - b)[13]),
  );
  expect(model.settings.penalty).toBe(penalty[risks.indexOf(Math.min(...risks))]);
});

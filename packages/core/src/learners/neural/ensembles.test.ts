import {
  deepEnsemble,
  deepEnsembleClassifier,
  monteCarloBatchNorm,
  monteCarloBatchNormClassifier,
  monteCarloDropout,
  monteCarloDropoutClassifier,
} from "leeway/bayes";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../../test/support/check-contract.js";
import { checkDistribution } from "../../../../../test/support/check-distribution.js";
import { checkClassifier, checkRegressor } from "../../../../../test/support/check-learner.js";
import { mean, seeded, times } from "../../../../../test/support/random.js";

const random = seeded(2);
const x = times(200, random.uniform);
const y = x.map((a) => 2 * a * a + 0.2 * random.normal());
const small = { hidden: [16], members: 4, learningRate: 0.01, patience: 10 };

describe.each([
  ["deepEnsemble", deepEnsemble, deepEnsembleClassifier],
  ["monteCarloDropout", monteCarloDropout, monteCarloDropoutClassifier],
  ["monteCarloBatchNorm", monteCarloBatchNorm, monteCarloBatchNormClassifier],
])("%s", (name, regressor, classifier) => {
  checkRegressor(name, regressor(small));
  checkClassifier(`${name}Classifier`, classifier(small));

  it("finds the noise, and doubts more far from the data", () => {
    const { aleatoric, epistemic } = regressor({ ...small, hidden: [64] })
      .fit(x, y)
      .distribution([0.5, 5])
      .varianceSplit();
    expect(Math.abs(Math.sqrt(aleatoric[0]) - 0.2)).toBeLessThan(0.08);
    expect(epistemic[0]).toBeGreaterThan(0);
    expect(epistemic[1]).toBeGreaterThan(10 * epistemic[0]);
  });

  it("mixes its members' densities, and splits the variance exactly", () => {
    const pairs = y.map((value) => [value, value + random.normal()]);
    const model = regressor({ ...small, components: 2, epochs: 5 }).fit(x, pairs);
    const [predicted, point] = [model.distribution([0.5]), [[0.4, 0.1]]];
    const densities = predicted.members().map((member) => Math.exp(member.logDensity(point)[0]));
    expect(Math.exp(predicted.logDensity(point)[0])).toBeCloseTo(mean(densities), 10);
    const { aleatoric, epistemic } = predicted.varianceSplit();
    expect(aleatoric[1] + epistemic[1]).toBeCloseTo(predicted.variance()[1], 10);
    expect(model.predict([0.5])[1]).toBeCloseTo(predicted.mean()[1], 10);
    checkDistribution((rows) => model.distribution(rows.map((row) => row / 2)), 2);
  });

  it("averages its members' differing probabilities", () => {
    const model = classifier({ ...small, epochs: 5 }).fit(
      x,
      y.map((value) => value > 0.5),
    );
    const members = model.memberProbabilities([0.1, 0.5]).map(({ data }) => data[3]);
    expect(new Set(members).size).toBeGreaterThan(1);
    expect(model.probabilities([0.5]).data[1]).toBeCloseTo(mean(members), 12);
  });
});

it("has no epistemic variance without dropout, or when every batch is the whole table", () => {
  const learners = [monteCarloDropout({ ...small, dropout: 0 }), monteCarloBatchNorm({ ...small, batchSize: 200 })];
  for (const learner of learners)
    expect(learner.fit(x, y).distribution([0.5]).varianceSplit().epistemic[0]).toBeLessThan(1e-10);
});

it("refuses batch normalization without batches", () => {
  expectRefusal(() => monteCarloBatchNorm({ batchNorm: false }), /batchNorm/);
  expectRefusal(() => monteCarloBatchNorm({ epochs: 1 }).fit([1], [1]), /two rows/);
});

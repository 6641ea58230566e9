import { deepEnsemble, monteCarloBatchNorm, monteCarloDropout } from "leeway/bayes";
import {
  conditionalGan,
  gaussianNetwork,
  kernelMixtureNetwork,
  mixtureDensityNetwork,
  normalizingFlow,
  semiImplicitNetwork,
} from "leeway/density";
import { neuralNetwork, neuralNetworkClassifier, quantileNetwork } from "leeway/learners";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../../test/support/check-contract.js";
import { checkDistribution } from "../../../../../test/support/check-distribution.js";
import { checkClassifier, checkLearner, checkRegressor } from "../../../../../test/support/check-learner.js";
import { mean, seeded, times } from "../../../../../test/support/random.js";

checkRegressor("neuralNetwork", neuralNetwork({ hidden: [16] }));
checkClassifier("neuralNetworkClassifier", neuralNetworkClassifier({ hidden: [16] }));

/** With constant inputs and all rows in each step, a network can only learn the minimizer of its loss. */
const settle = {
  hidden: [],
  validationShare: 0,
  batchSize: 1000,
  learningRate: 0.05,
  schedule: "cosine",
  epochs: 400,
} as const;

describe("neuralNetwork", () => {
  it("learns two curved outputs in their own units", () => {
    const x = times(200, (i) => i / 50 - 2);
    const y = x.map((a) => [Math.sin(2 * a), 1000 * a * a]);
    const [sine, square] = neuralNetwork({ hidden: [32, 32] })
      .fit(x, y)
      .predict([0.6]);
    expect(Math.abs(sine - Math.sin(1.2))).toBeLessThan(0.05);
    expect(Math.abs(square - 360)).toBeLessThan(60);
  });

  it("finds the weighted mean, the median and the Huber center", () => {
    const [x, y] = [times(5, () => 1), [0, 1, 2, 3, 14]];
    const center = (loss, weight?) =>
      neuralNetwork({ ...settle, loss })
        .fit(x, y, { weight })
        .predict([1])[0];
    expect(center("squared", [4, 1, 1, 1, 1])).toBeCloseTo(20 / 8, 2);
    expect(center("absolute")).toBeCloseTo(2, 1);
    // The outlier pulls with one standard deviation, which is the root of 26.
    expect(center("huber")).toBeCloseTo((6 + Math.sqrt(26)) / 4, 2);
  });

  it("reaches the least-squares line by stochastic gradient descent", () => {
    const options = { hidden: [], optimizer: "sgd", learningRate: 0.05, epochs: 1500, validationShare: 0 };
    // Slope 2.2 and intercept -0.5.
    expect(neuralNetwork(options).fit([1, 2, 3, 4], [2, 4, 5, 9]).predict([5])[0]).toBeCloseTo(10.5, 2);
  });

  it("leaves out rows of weight 0 altogether", () => {
    const [x, learner] = [times(40, (i) => i), neuralNetwork({ epochs: 3 })];
    const weighted = learner.fit([...x, 1e6], [...x, -1e9], { weight: [...x.map(() => 2), 0] });
    expect(weighted.predict([7])).toEqual(learner.fit(x, x).predict([7]));
  });

  it("reports its losses, warns if it ran out of epochs, and can be cancelled", () => {
    const x = times(100, (i) => i);
    const model = neuralNetwork({ epochs: 3 }).fit(x, x);
    expect(model.history).toMatchObject({ bestEpoch: 3, validationLoss: { length: 3 } });
    expect(model.warnings).toMatchObject([{ code: "not-converged" }]);
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    expect(expectRefusal(() => neuralNetwork().fit(x, x, options)).code).toBe("cancelled");
  });

  it("refuses oversize networks and reports divergence", () => {
    const x = times(40, (i) => i);
    for (const learner of [
      neuralNetwork({ hidden: [2 ** 31 - 1, 1e5] }),
      mixtureDensityNetwork({ components: 2 ** 31 - 1 }),
    ]) {
      expect(expectRefusal(() => learner.fit(x, x)).code).toBe("too-large");
    }
    expectRefusal(() => neuralNetwork({ learningRate: 1e30 }).fit(x, x), /diverged/);
    expectRefusal(() => neuralNetwork().fit([1, 2], [1e300, -1e300]), /too large/);
    expectRefusal(() => neuralNetwork({ activation: "rleu" as never }), /relu/);
  });
});

it("neuralNetworkClassifier finds the class frequencies", () => {
  const { data } = neuralNetworkClassifier(settle).fit([0, 0, 0, 0], ["a", "b", "b", "b"]).probabilities([0]);
  expect(data[0]).toBeCloseTo(0.25, 3);
});

describe("quantileNetwork", () => {
  checkLearner(quantileNetwork({ hidden: [8], epochs: 5 }), (model, x) => Array.from(model.quantiles(x, [0.123]).data));
  const random = seeded(3);
  const x = times(1500, random.uniform);
  const y = x.map((a) => 3 * a + (0.2 + a) * random.normal());

  it.each([false, true])("finds the quantiles of widening Gaussian noise (simultaneous: %s)", (simultaneous) => {
    const model = quantileNetwork({ hidden: [16], simultaneous }).fit(x, y, { probabilities: [0.9, 0.1] });
    const errors = [0.2, 0.5, 0.8].flatMap((a) => {
      const [high, low] = model.quantiles([a], [0.9, 0.1]).data;
      return [high - 3 * a, 3 * a - low].map((reach) => Math.abs(reach - 1.281552 * (0.2 + a)));
    });
    expect(mean(errors)).toBeLessThan(0.08);
    expectRefusal(() => model.quantiles([0.5], [0.5]), /Fit it again/);
  });

  it("keeps quantiles in order, even far from the data where outputs cross", () => {
    const model = quantileNetwork({ hidden: [8], epochs: 3 }).fit(x, y);
    const { data } = model.quantiles([-50]);
    expect(data).toEqual(data.slice().sort());
  });

  it("gives a distribution through its quantiles", () => {
    const model = quantileNetwork({ hidden: [8], epochs: 3, probabilities: [0.1, 0.3, 0.5, 0.9] }).fit(x, y);
    checkDistribution((rows) => model.distribution(rows.map((row) => row / 2)), 2);
  });
});

describe.each(
  Object.entries({
    neuralNetwork,
    quantileNetwork,
    gaussianNetwork,
    mixtureDensityNetwork,
    kernelMixtureNetwork,
    normalizingFlow,
    conditionalGan,
    semiImplicitNetwork,
    deepEnsemble,
    monteCarloDropout,
    monteCarloBatchNorm,
  }),
)("%s on degenerate data", (_, make) => {
  const learner = make({ hidden: [4], epochs: 3 });
  const center = (model, x) => (model.distribution ? model.distribution(x).mean() : model.predict(x));
  const random = seeded(4);
  const x = times(12, () => [5, ...times(30, random.normal)]);
  const y = times(12, random.normal);

  it("is unmoved by the target's units, with more columns than rows and a constant one", () => {
    const [expected] = center(learner.fit(x, y), [x[0]]);
    for (const [shift, scale] of [
      [0, 1e-9],
      [0, 1e9],
      [1e9, 1],
    ]) {
      const [found] = center(
        learner.fit(
          x,
          y.map((value) => shift + scale * value),
        ),
        [x[0]],
      );
      expect((found - shift) / scale).toBeCloseTo(expected, 2);
    }
  });

  it("predicts a constant target, stays finite far away, and takes an empty batch", () => {
    const model = learner.fit(x.slice(0, 2), [7, 7]);
    expect(center(model, [x[0]])[0]).toBeCloseTo(7, 6);
    expect(Number.isFinite(center(model, [x[0].map(() => 1e300)])[0])).toBe(true);
    expect(center(model, [])).toHaveLength(0);
  });
});

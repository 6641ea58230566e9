import {
  conditionalGan,
  gaussianNetwork,
  kernelMixtureNetwork,
  mixtureDensityNetwork,
  normalizingFlow,
  semiImplicitNetwork,
} from "leeway/density";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../../test/support/check-contract.js";
import { checkDistribution } from "../../../../../test/support/check-distribution.js";
import { checkLearner } from "../../../../../test/support/check-learner.js";
import { mean, seeded, times } from "../../../../../test/support/random.js";

const random = seeded(1);
const GAUSSIAN_ENTROPY = 1.418939;

function draw(rows, outcome) {
  const x = times(rows, () => 2 * random.uniform() - 1);
  return { x, y: x.map(outcome) };
}

const logLoss = (model, { x, y }) => -mean(model.distribution(x).logDensity(y));
const checkModel = (model, options?) =>
  checkDistribution((rows) => model.distribution(rows.map((row) => row / 2)), 2, options);

describe.each(
  Object.entries({
    gaussianNetwork,
    mixtureDensityNetwork,
    kernelMixtureNetwork,
    normalizingFlow,
    conditionalGan,
    semiImplicitNetwork,
  }),
)("%s", (_, make) => {
  checkLearner(make({ hidden: [4], epochs: 2 }), (model, x) => Array.from(model.distribution(x).sample(1).data));
});

describe("two modes", () => {
  const outcome = (a) => a + (random.uniform() < 0.5 ? -1.5 : 1.5) + 0.3 * random.normal();
  const [training, test] = [draw(800, outcome), draw(2000, outcome)];

  it.each(Object.entries({ mixtureDensityNetwork, kernelMixtureNetwork, normalizingFlow }))(
    "%s nears the true entropy",
    (_, make) => {
      const model = make({ hidden: [16], learningRate: 0.01, patience: 8 }).fit(training.x, training.y);
      // The best single Gaussian is 0.94 worse.
      expect(logLoss(model, test)).toBeLessThan(GAUSSIAN_ENTROPY + Math.log(2 * 0.3) + 0.12);
      expect(model.predict([0.2])[0]).toBeCloseTo(model.distribution([0.2]).mean()[0], 10);
      checkModel(model);
    },
  );

  /** The truth puts half above 0, and next to nothing within 0.6 of it; the best Gaussian puts 0.3 there. */
  function shares(learner) {
    const model = learner.fit(training.x, training.y);
    checkModel(model);
    const { data } = model.distribution([0]).sample(2000);
    return { above: mean(data.map((y) => Number(y > 0))), between: mean(data.map((y) => Number(Math.abs(y) < 0.6))) };
  }

  it.each([
    ["the minimax game", conditionalGan({ hidden: [24, 24], epochs: 100 })],
    ["the non-saturating game", conditionalGan({ hidden: [24, 24], epochs: 100, loss: "non-saturating" })],
    ["the semi-implicit bound", semiImplicitNetwork({ hidden: [24, 24], epochs: 100, extraDraws: 3 })],
  ])("%s finds both", (_, learner) => {
    const { above, between } = shares(learner);
    expect(Math.abs(above - 0.5)).toBeLessThan(0.12);
    expect(between).toBeLessThan(0.1);
  });

  it("the semi-implicit bound as printed finds one Gaussian", () => {
    const learner = semiImplicitNetwork({ hidden: [16], epochs: 50, extraDraws: 3, encodeTarget: false });
    expect(Math.abs(shares(learner).between - 0.3)).toBeLessThan(0.05);
  });
});

describe("two correlated outputs", () => {
  const outcome = (a) => {
    const shared = random.normal();
    return [a + shared, 100 * (0.8 * shared + 0.6 * random.normal() - a)];
  };
  const [training, test] = [draw(1000, outcome), draw(3000, outcome)];
  const fit = (make, options = {}) =>
    make({ hidden: [8], learningRate: 0.01, patience: 8, ...options }).fit(training.x, training.y);

  it.each([
    ["a Gaussian", gaussianNetwork, {}],
    ["a mixture", mixtureDensityNetwork, { components: 2 }],
    ["affine couplings", normalizingFlow, { transform: "affine", couplings: 2, couplingHidden: [8] }],
    ["spline couplings", normalizingFlow, { couplings: 2, bins: 4, couplingHidden: [8] }],
  ])("are learned by %s", (_, make, options) => {
    const model = fit(make, options);
    expect(Math.abs(logLoss(model, test) - 2 * GAUSSIAN_ENTROPY - Math.log(60))).toBeLessThan(0.08);
    // Coupling layers see the other outputs in single precision.
    checkModel(model, { tolerance: 1e-5 });
    expectRefusal(() => model.distribution([0]).quantile(0.5), /one output/);
  });

  it("lose their mutual information under a diagonal covariance", () => {
    const [diagonal, full] = [fit(gaussianNetwork, { covariance: "diagonal" }), fit(gaussianNetwork)];
    expect(Math.abs(logLoss(diagonal, test) - logLoss(full, test) + Math.log(0.6))).toBeLessThan(0.05);
  });
});

it("a linear Gaussian network with constant noise is least squares", () => {
  const options = {
    hidden: [],
    noise: "constant",
    validationShare: 0,
    learningRate: 0.05,
    schedule: "cosine",
  } as const;
  // The line is 0.3 + 0.8 x, and the mean squared residual 0.45.
  const predicted = gaussianNetwork(options).fit([0, 1, 2, 3], [0, 2, 1, 3]).distribution([0, 3]);
  expect(Array.from(predicted.mean())).toEqual([expect.closeTo(0.3, 2), expect.closeTo(2.7, 2)]);
  expect(Array.from(predicted.variance())).toEqual([expect.closeTo(0.45, 2), expect.closeTo(0.45, 2)]);
});

it("one fixed kernel is a Gaussian at the targets' mean", () => {
  const learner = kernelMixtureNetwork({ centers: 1, bandwidths: [0.5], learnBandwidths: false, epochs: 20 });
  const predicted = learner.fit([0, 1], [1, 5]).distribution([0]);
  expect([predicted.mean()[0], predicted.variance()[0]]).toEqual([3, expect.closeTo(1, 4)]);
});

it("a flow in five outputs inverts, and refuses oversize samples", () => {
  const { x, y } = draw(60, () => times(5, random.normal));
  const model = normalizingFlow({ hidden: [4], couplings: 6, couplingHidden: [4], epochs: 2 }).fit(x, y);
  checkModel(model, { tolerance: 1e-5 });
  expect(expectRefusal(() => model.distribution(x).sample(2 ** 30)).code).toBe("too-large");
});

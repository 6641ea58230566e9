import { convexPotentialFlow, entropicVectorQuantiles, residualFlow, vectorQuantiles } from "leeway/density";
import { randomForest } from "leeway/learners";
import { slicedWassersteinDistance, wassersteinDistance } from "leeway/metrics";
import { quantileRegions } from "leeway/regions";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../../test/support/check-contract.js";
import { checkDistribution } from "../../../../../test/support/check-distribution.js";
import { checkLearner } from "../../../../../test/support/check-learner.js";
import { mean, seeded, times } from "../../../../../test/support/random.js";

const random = seeded(1);
const tiny = { hidden: [4], epochs: 2 };
const checkModel = (model) => checkDistribution((rows) => model.distribution(rows.map((row) => row / 2)), 2);

describe.each(
  Object.entries({
    vectorQuantiles: vectorQuantiles(tiny),
    entropicVectorQuantiles: entropicVectorQuantiles({ ...tiny, draws: 32 }),
    convexPotentialFlow: convexPotentialFlow(tiny),
    residualFlow: residualFlow({ learner: vectorQuantiles(tiny), meanLearner: randomForest({ trees: 5 }) }),
  }),
)("%s", (_, learner) => {
  checkLearner(learner, (model, x) => Array.from(model.distribution(x).sample(1).data));
});

describe("a Gaussian with covariance [[2, 1], [1, 2]]", () => {
  // The optimal map is the symmetric root. The Cholesky factor would take [0, 1] to [0, 1.22].
  const [large, small] = [(Math.sqrt(3) + 1) / 2, (Math.sqrt(3) - 1) / 2];
  const quantile = (x, [a, b]) => [x + large * a + small * b, -x + small * a + large * b];
  const normals = (count) => times(count, () => [random.normal(), random.normal()]);
  const x = times(1000, () => 2 * random.uniform() - 1);
  const y = normals(1000).map((u, i) => quantile(x[i], u));
  const quick = { hidden: [8, 8], epochs: 20 };

  it.each(
    Object.entries({
      "C-NQR, U form": vectorQuantiles({ ...quick, amortized: false }),
      "C-NQR, Y form, L-BFGS": vectorQuantiles({ ...quick, amortized: false, direction: "rank", solver: "lbfgs" }),
      "AC-NQR, U form": vectorQuantiles(quick),
      "AC-NQR, Y form": vectorQuantiles({ ...quick, direction: "rank" }),
      "EC-NQR": entropicVectorQuantiles({ ...quick, draws: 256 }),
      "the convex potential flow": convexPotentialFlow({ ...quick, validationShare: 0 }),
    }),
  )("%s finds the symmetric root", (_, learner) => {
    const [model, ranks, inputs] = [learner.fit(x, y), normals(500), x.slice(0, 500)];
    const found = model.distribution(inputs).fromLatent(ranks).data;
    const errors = ranks.flatMap((u, i) => quantile(inputs[i], u)).map((value, i) => (value - found[i]) ** 2);
    // The share of variance left unexplained. The Cholesky map leaves 0.068.
    expect(mean(errors) / 2).toBeLessThan(0.02);
    checkModel(model);
  });

  it.each([
    { reference: "ball", stronglyConvex: true },
    { reference: "cube", stronglyConvex: false },
  ] as const)("maps both ways with a uniform $reference, even beyond its image", ({ reference, stronglyConvex }) => {
    const distribution = vectorQuantiles({ ...quick, epochs: 8, reference, stronglyConvex })
      .fit(x, y)
      .distribution([0, 0, 0]);
    const outcomes = [0.5, -0.3, 1, 1, 40, -3];
    const latent = distribution.toLatent({ data: Float64Array.from(outcomes), rows: 3, columns: 2 });
    expect(Array.from(distribution.fromLatent(latent).data)).toEqual(outcomes.map((value) => expect.closeTo(value, 5)));
    expect(Array.from(distribution.logDensity(distribution.fromLatent(latent)), Number.isFinite)).toEqual([
      true,
      true,
      false,
    ]);
    // Each output has variance 2.
    expect(Math.abs(mean(distribution.variance()) - 2)).toBeLessThan(0.5);
  });

  it("gives entropic ranks near the exact ones, and only for an entropic model", () => {
    const distribution = entropicVectorQuantiles(tiny).fit(x, y).distribution([0]);
    const outcome = distribution.fromLatent([[0.5, -0.5]]);
    const [a, b] = distribution.entropicRanks(outcome).data;
    // Of 1,024 draws, none is this near once in a thousand times.
    expect(Math.hypot(a - 0.5, b + 0.5)).toBeLessThan(0.14);
    expectRefusal(() => vectorQuantiles(tiny).fit(x, y).distribution([0]).entropicRanks(outcome), /entropic/);
  });

  it("has a residual flow, whose uncalibrated regions hold their share of its draws", () => {
    const model = residualFlow({ learner: vectorQuantiles(quick), meanLearner: randomForest({ trees: 20 }) }).fit(x, y);
    checkModel(model);
    const distribution = model.distribution([0.3]);
    const inside = quantileRegions(distribution, { level: 0.8 }).contains(distribution.sample(4000));
    expect(Math.abs(mean(inside.map(Number)) - 0.8)).toBeLessThan(0.02);
  });
});

it("learns the quantiles of one skewed output", () => {
  const [x, y] = [times(2000, random.uniform), times(2000, () => -Math.log(random.uniform()))];
  const model = vectorQuantiles({ hidden: [8, 8], epochs: 25 }).fit(x, y);
  for (const p of [0.1, 0.5, 0.9]) {
    expect(Math.abs(1 - Math.exp(-model.distribution([0.5]).quantile(p)[0]) - p)).toBeLessThan(0.04);
  }
  checkModel(model);
});

it("copes with constant, collinear and far outcomes", () => {
  const x = times(60, random.normal);
  for (const make of [vectorQuantiles, entropicVectorQuantiles, convexPotentialFlow]) {
    const distribution = make({ hidden: [4], epochs: 20 })
      .fit(
        x,
        x.map((a) => [3, a, 2 * a]),
      )
      .distribution([0, 1e9]);
    const far = [
      [1e300, 0, 0],
      [3, 1, -1e9],
    ];
    const numbers = [distribution.sample(5).data, distribution.toLatent(far).data, distribution.logDensity(far)];
    expect(numbers.every((values) => values.every(Number.isFinite))).toBe(true);
  }
});

it("refuses settings that cannot work", () => {
  expectRefusal(() => vectorQuantiles({ stronglyConvex: false }), /ball/);
  expectRefusal(() => vectorQuantiles({ reference: "cube", direction: "rank" }), /quantile/);
  expectRefusal(() => convexPotentialFlow({ hidden: [] }), /hidden/);
  expect(expectRefusal(() => vectorQuantiles({ hidden: [1e5, 1e5] }).fit([1, 2], [1, 2])).code).toBe("too-large");
});

it("measures the Wasserstein distances of a shift and of unequal samples", () => {
  const cloud = times(200, () => [random.normal(), random.normal()]);
  const moved = random.shuffled(cloud).map(([a, b]) => [a + 3, b + 4]);
  expect(wassersteinDistance(cloud, moved)).toBeCloseTo(5, 10);
  expect(slicedWassersteinDistance(cloud, moved, { directions: 4000 })).toBeCloseTo(5 / Math.SQRT2, 1);
  // The quantile functions differ by 1 on the middle third.
  expect(slicedWassersteinDistance([0, 2], [0, 1, 2])).toBeCloseTo(Math.sqrt(1 / 3), 12);
  expectRefusal(() => wassersteinDistance([0, 2], [0, 1, 2]), /equal/);
  expect(expectRefusal(() => wassersteinDistance(new Float64Array(1e5), new Float64Array(1e5))).code).toBe("too-large");
});

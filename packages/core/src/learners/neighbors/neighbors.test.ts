import { kMeans, knn, knnClassifier, knnIndex } from "leeway/learners";
import { load, save } from "leeway/store";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../../test/support/check-contract.js";
import { checkDistribution } from "../../../../../test/support/check-distribution.js";
import { checkClassifier, checkRegressor } from "../../../../../test/support/check-learner.js";
import { seeded, times } from "../../../../../test/support/random.js";

checkRegressor("knn", knn({ neighbors: 5 }));
checkClassifier("knnClassifier", knnClassifier({ weighting: "distance" }));

describe("knnIndex", () => {
  it.each(["brute-force", "kd-tree"] as const)("by %s equals a stable sort on tied points", (algorithm) => {
    const random = seeded(1);
    const [points, queries] = [500, 30].map((rows) => times(rows, () => times(3, () => random.below(4))));
    const squared = (a, b) => a.reduce((sum, value, j) => sum + (value - b[j]) ** 2, 0);
    const expected = queries.flatMap((query) =>
      times(500, (i) => i)
        .sort((a, b) => squared(points[a], query) - squared(points[b], query))
        .slice(0, 12),
    );
    const index = load(save(knnIndex(points, { algorithm }))) as ReturnType<typeof knnIndex>;
    expect([...index.search(queries, { neighbors: 12 }).indices]).toEqual(expected);
  });

  it("refuses impossible and oversize requests", () => {
    expectRefusal(() => knnIndex([1, 2]).search([1], { neighbors: 3 }), /at most 2/);
    expectRefusal(() => knnIndex([1, 1e200]).search([1]), /Row 1/);
    const many = new Float64Array(10_000);
    expect(expectRefusal(() => knnIndex(many).search(many, { neighbors: 10_000 })).code).toBe("too-large");
  });
});

describe("knn summaries", () => {
  const [x, y] = [
    [0, 1, 3, 10],
    [10, 20, 60, 0],
  ];
  const plain = { neighbors: 3, standardize: false };

  it("match the sums of a worked example", () => {
    const model = knn(plain).fit(x, y);
    expect(model.predict([0])[0]).toBeCloseTo(30, 12);
    expect([...model.quantiles([0], [1 / 3, 0.5, 0.9]).data]).toEqual([10, 20, 60]);
    expect(model.difficulty([0], { floor: 0 })[0]).toBeCloseTo(Math.sqrt(1400 / 3), 12);
    expect(model.difficulty([0], { by: "distance", floor: 0 })[0]).toBeCloseTo(4 / 3, 12);
    const byDistance = knn({ ...plain, weighting: "distance" }).fit(x, y);
    expect([...byDistance.predict([2, 1])]).toEqual([expect.closeTo(34, 12), 20]);
    checkDistribution((rows) => model.distribution(rows.map((row) => 9 * row)), 2);
  });

  it("weigh rows, skip those of weight 0, and take several outputs", () => {
    const model = knn(plain).fit(
      x,
      y.map((value) => [value, 1]),
      { weight: [0, 2, 1, 1] },
    );
    expect([...model.predict([0])]).toEqual([25, 1]);
    expect([...model.neighbors([0]).indices]).toEqual([1, 2, 3]);
  });

  it("give a positive difficulty for constant data", () => {
    const model = knn().fit([1, 1], [5, 5]);
    expect([...model.difficulty([1]), ...model.difficulty([1], { by: "distance" })]).toEqual([0.01, 0.01]);
  });
});

describe("kMeans", () => {
  it("finds separate clumps, with centers at their weighted means", () => {
    const clustering = kMeans([0, 1, 10, 11, 50], { clusters: 3, weight: [3, 1, 1, 1, 1] });
    expect([...clustering.centers.data.sort()]).toEqual([0.25, 10.5, 50]);
    expect(clustering.inertia).toBeCloseTo(1.25, 12);
    expect((load(save(clustering)) as typeof clustering).predict([0, 1, 10, 11, 50])).toEqual(clustering.assignments);
  });

  it("makes no more clusters than there are distinct points", () => {
    expect(kMeans([2, 2, 7, 7], { clusters: 1e9 }).centers.rows).toBe(2);
  });
});

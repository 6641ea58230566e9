import {
  adaBoost,
  decisionTree,
  decisionTreeClassifier,
  distributionalForest,
  extraTrees,
  extraTreesClassifier,
  quantileForest,
  randomForest,
  randomForestClassifier,
} from "leeway/learners";
import { describe, expect, it } from "vitest";
import { checkDistribution } from "../../../../../test/support/check-distribution.js";
import { checkClassifier, checkLearner, checkRegressor } from "../../../../../test/support/check-learner.js";
import { mean, seeded, times } from "../../../../../test/support/random.js";
import { toNested } from "../../runtime/rows.js";

checkRegressor("randomForest", randomForest({ trees: 30 }));
checkRegressor("extraTrees", extraTrees({ trees: 30 }));
checkRegressor("decisionTree", decisionTree());
checkRegressor("adaBoost", adaBoost());
checkClassifier("randomForestClassifier", randomForestClassifier({ trees: 30 }));
checkClassifier("extraTreesClassifier", extraTreesClassifier({ trees: 30 }));
checkClassifier("decisionTreeClassifier", decisionTreeClassifier());

function draw(rows, seed, outcome) {
  const random = seeded(seed);
  const x = times(rows, () => times(3, random.uniform));
  return { x, y: x.map((row) => outcome(row, random.normal)) };
}

const slope = (row, normal) => 6 * row[0] + normal();
const squaredError = (prediction, y) => mean(y.map((value, i) => (value - prediction[i]) ** 2));

describe("forests", () => {
  const { x, y } = draw(1000, 1, slope);

  it("average their trees, for each of several outputs", () => {
    const model = extraTrees({ trees: 7 }).fit(
      x,
      y.map((value) => [value, -2 * value]),
    );
    const [[first, second], { data }] = [model.predict([x[0]]), model.treePredictions([x[0]])];
    expect(first).toBeCloseTo(mean(data.filter((_, i) => i % 2 === 0)), 12);
    expect(second).toBeCloseTo(-2 * first, 12);
    expect(model.importance()[0]).toBeGreaterThan(0.7);
  });

  it("predict a row out of bag from just the trees that did not draw it", () => {
    // A fully grown tree returns a row's own target exactly if it drew the row.
    const few = draw(60, 2, slope);
    const model = randomForest({ trees: 40, leafSize: 1 }).fit(few.x, few.y);
    const { data } = model.treePredictions(few.x);
    for (const [i, value] of model.outOfBag(few.x).entries()) {
      expect(value).toBeCloseTo(mean(data.subarray(40 * i, 40 * i + 40).filter((own) => own !== few.y[i])), 12);
    }
    expect(() => model.outOfBag(few.x.toReversed())).toThrow(/training inputs/);
    expect(() => extraTrees({ trees: 2 }).fit(few.x, few.y).outOfBag(few.x)).toThrow(/bootstrap/);
  });

  it("ignore the targets of rows without weight", () => {
    const weight = y.map((_, i) => i % 3);
    const spoilt = y.map((value, i) => (weight[i] === 0 ? 1e6 : value));
    for (const learner of [
      randomForest({ trees: 5 }),
      distributionalForest({ trees: 5 }),
      decisionTree(),
      adaBoost({ trees: 5 }),
    ]) {
      expect(learner.fit(x, spoilt, { weight }).predict(x)).toEqual(learner.fit(x, y, { weight }).predict(x));
    }
  });

  it("refuse at once what cannot fit in memory", () => {
    expect(() => randomForest({ trees: 1e8 }).fit(x, y)).toThrow(expect.objectContaining({ code: "too-large" }));
  });
});

describe("pruning", () => {
  it("keeps a split exactly while it removes more than its share of the impurity", () => {
    // Of a sum of squares of 104, the root's split removes 100 and each of the others 2.
    const leaves = (complexity) =>
      decisionTree({ leafSize: 1, complexity }).fit([1, 2, 3, 4], [0, 2, 10, 12]).leafCounts[0];
    expect([0, 1.9, 2.1, 99, 101].map((price) => leaves(price / 104))).toEqual([4, 4, 2, 2, 1]);
  });

  it.each([{}, { validationShare: 0.3 }])("cuts a noisy step back to a few leaves with %o", (options) => {
    const { x, y } = draw(800, 3, (row, normal) => 3 * Number(row[1] > 0.5) + normal());
    expect(decisionTree({ complexity: 0 }).fit(x, y).leafCounts[0]).toBeGreaterThan(80);
    const [leaves] = decisionTree(options).fit(x, y).leafCounts;
    expect(leaves).toBeGreaterThan(1);
    expect(leaves).toBeLessThan(6);
  });
});

describe("AdaBoost", () => {
  it.each(["linear", "squared", "exponential"])("improves on one tree of its depth with the %s loss", (loss) => {
    const sum = (row) => row[0] + row[1] + row[2];
    const [{ x, y }, fresh] = [draw(500, 4, sum), draw(500, 5, sum)];
    const error = (learner) => squaredError(learner.fit(x, y).predict(fresh.x), fresh.y);
    expect(error(adaBoost({ loss }))).toBeLessThan(0.6 * error(decisionTree({ depth: 3, complexity: 0 })));
  });
});

describe("quantileForest", () => {
  checkLearner(quantileForest({ trees: 30 }), (model, x) => toNested(model.quantiles(x, [0.05, 0.95])));
  const { x, y } = draw(300, 6, slope);

  it.each([1, 4])("inverts Meinshausen's weights, rebuilt from the leaves, with %i row weights", (kinds) => {
    const weight = y.map((_, i) => 1 + (i % kinds));
    const model = quantileForest({ trees: 9, bootstrap: false }).fit(x, y, { weight });
    const [trained, fresh] = [toNested(model.leaves(x)), draw(10, 7, slope).x];
    for (const row of fresh) {
      const leaves = [...model.leaves([row]).data];
      const share = (tree, counts) =>
        mean(weight.map((w, i) => (trained[i][tree] === leaves[tree] && counts(i) ? w : 0)));
      const treeCdf = (tree, counts) => share(tree, counts) / share(tree, () => true);
      const cdf = (counts) => mean(leaves.map((_, tree) => treeCdf(tree, counts)));
      const [quantile] = model.quantiles([row], [0.83]).data;
      expect(cdf((i) => y[i] <= quantile)).toBeGreaterThan(0.83 - 1e-9);
      expect(cdf((i) => y[i] < quantile)).toBeLessThan(0.83);
      const own = model.treeQuantiles([row], 0.83).data[2];
      expect(treeCdf(2, (i) => y[i] <= own)).toBeGreaterThan(0.83 - 1e-9);
      expect(treeCdf(2, (i) => y[i] < own)).toBeLessThan(0.83);
      expect(model.distribution([row]).quantile(0.83)[0]).toBe(quantile);
      expect(model.distribution([row]).mean()[0]).toBeCloseTo(model.predict([row])[0], 9);
    }
  });

  it("never gives a row its own target out of bag", () => {
    const { data } = quantileForest({ trees: 40 }).fit(x, y).outOfBagQuantiles(x, [0, 1]);
    expect(data.every((value, i) => Number.isFinite(value) && value !== y[i >> 1])).toBe(true);
  });

  it("passes the checks for distributions", () => {
    const model = quantileForest({ trees: 10, randomCuts: true }).fit(x, y);
    checkDistribution((rows) => model.distribution(rows.map((i) => x[i])), 2);
  });
});

describe("distributionalForest", () => {
  checkLearner(distributionalForest({ trees: 30 }), (model, x) => Array.from(model.distribution(x).sample(1).data));

  it("finds a change of correlation that leaves both margins alone", () => {
    const pair = (row, normal) => {
      const first = normal();
      return [first, 100 * (Math.sign(row[2] - 0.5) * 0.9 * first + Math.sqrt(0.19) * normal())];
    };
    const [{ x, y }, fresh] = [draw(1500, 8, pair), draw(300, 9, pair)];
    const model = distributionalForest({ trees: 60, leafSize: 15 }).fit(x, y);
    // The true density scores the negative entropy of the pair; ignoring x loses about 0.45 more.
    const best = -Math.log(2 * Math.PI * Math.E * 100 * Math.sqrt(0.19));
    expect(mean(model.distribution(fresh.x).logDensity(fresh.y))).toBeGreaterThan(best - 0.25);
    expect(model.importance()[2]).toBeGreaterThan(0.5);
  });

  it.each([1, 2])("passes the checks for distributions in %i outputs", (outputs) => {
    const { x, y } = draw(100, 10, (row, normal) => times(outputs, () => slope(row, normal)));
    const model = distributionalForest({ trees: 10 }).fit(x, y);
    checkDistribution((rows) => model.distribution(rows.map((i) => x[i])), 2);
  });
});

import { credalForest, credalSet, credalTree, entropyTree } from "leeway/credal";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../support/check-contract.js";
import { seeded, times } from "../support/random.js";
import { codes, completions, drawCodes, features, labelsOf, parseRows, sum } from "./enumeration.js";
import { byDominance, byGain, byGainRatio, dirichlet, entropyRange, grow, ordinal } from "./tree-enumeration.js";

/** Table 2 of Crossman, Abellán, Augustin and Coolen: forty rows to learn from and ten to test on. */
const TABLE = parseRows(`
  130021 130111 120101 120101 130101 130132 101011 101012 110101 110111 500012 500012 501001 500001 230112
  241011 111112 240111 201001 220121 200012 310101 331111 310101 101141 210031 310011 300021 301112 310101
  420001 411101 401012 310111 400012 400001 401011 400012 500001 400112 300111 301001 311011 500012 400101
  500012 500001 500001 210121 410101`);
const LEVELS = [6, 5, 2, 2, 5];
const [training, held] = [TABLE.slice(0, 40), TABLE.slice(40)];
const fit = (learner, rows = training, levels = LEVELS) => learner.fit(features(rows, levels), labelsOf(rows));
const fresh = features(held, LEVELS);

it("grows the published maximum-entropy tree, which is right on 8 of 10 rows", () => {
  const model = fit(credalTree());
  const [{ root }] = model.trees();
  expect([root.column, root.branches.find(({ value }) => value === 1).node.column]).toEqual([4, 1]);
  expect(model.predict(fresh).flatMap(([label], i) => (label === held[i][5] ? [] : [41 + i]))).toEqual([41, 43]);
});

it("keeps both published root splits in the forest, whose sets hold all 10 classes", () => {
  const model = fit(credalForest());
  // The source stops at three trees; its own rules fork one of them again, three ways.
  const trees = model.trees().map(({ root, weight }) => [root.column, Math.round(6 * weight)]);
  expect(trees).toEqual([
    [1, 6],
    [4, 1],
    [4, 1],
    [4, 1],
    [4, 3],
  ]);
  const sets = model.predict(fresh);
  expect(sets.every((set, i) => set.includes(held[i][5]))).toBe(true);
  expect(sets.map((set) => set.length)).toEqual([2, 1, 1, 1, 1, 1, 1, 1, 1, 1]);
  expect([...model.weights(fresh).data.subarray(0, 2)]).toEqual([expect.closeTo(0.5), expect.closeTo(1.5)]);
  for (const options of [{ minWeight: 1 }, { minWeight: 9 }, { output: "heaviest" }]) {
    expect(fit(credalForest(options)).predict(fresh)[0]).toEqual([2]);
  }
});

it.each(["dirichlet", "ordinal-npi"])("weighs classes as its listed trees do, under %s", (imprecision) => {
  const levels = [2, 3, 2, 2];
  const vote = (node, row) => {
    const branch = node.branches.find(({ value }) => value === row[node.column]);
    return branch ? vote(branch.node, row) : node.labels[0];
  };
  const sizes = times(12, (seed) => {
    const rows = drawCodes(seeded(seed), 90, levels, 3);
    const model = fit(credalForest({ imprecision }), rows, levels);
    const trees = model.trees({ limit: 5000 });
    const weight = (row, c) => sum(trees.map(({ root, weight }) => (vote(root, row) === c ? weight : 0)));
    const expected = rows.slice(0, 10).flatMap((row) => times(3, (c) => expect.closeTo(weight(row, c), 9)));
    expect([...model.weights(features(rows.slice(0, 10), levels)).data]).toEqual(expected);
    return trees.length;
  });
  expect(Math.max(...sizes)).toBeGreaterThan(3);
});

it("takes the identifier by gain, but the compact column by gain ratio or by credal entropy", () => {
  const x = times(8, (i) => ({ id: `row ${i}`, kind: i < 4 ? "left" : "right" }));
  const answers = [entropyTree(), entropyTree({ criterion: "gain-ratio" }), credalTree()].map(
    (learner) => learner.fit(x, [..."aaaabbbb"]).predict([{ id: "row 0", kind: "right" }])[0],
  );
  expect(answers).toEqual(["a", "b", ["b"]]);
});

it("settles a tied leaf by its parent, or leaves it open with credal leaves", () => {
  const rows = parseRows("00 01 11 11 11 11 11 11 20 20 20 20");
  const answer = (leaves) => fit(credalTree({ leaves }), rows, [3]).predict([[0], [2]]);
  expect([answer("majority"), answer("credal")]).toEqual([
    [[1], [0]],
    [[0, 1], [0]],
  ]);
});

it("describes bins and gaps in its branches", () => {
  const x = times(60, (i) => ({ size: i < 40 ? i : null }));
  const [{ root }] = credalTree()
    .fit(
      x,
      times(60, (i) => Math.floor(i / 20)),
    )
    .trees();
  const values = [{ above: -Infinity, atMost: 19.5 }, { above: 19.5, atMost: Infinity }, null];
  expect([root.column, root.branches.map(({ value }) => value)]).toEqual(["size", values]);
});

it("stops at the greatest depth that fits within maxNodes, and says so", () => {
  const model = fit(credalForest({ maxNodes: 12 }));
  expect(model.warnings).toMatchObject([{ code: "depth-limited", message: expect.stringContaining("depth 1") }]);
  expect(model.trees()).toEqual(fit(credalForest({ depth: 1 })).trees());
});

it("asks for the order of ordinal classes, and refuses to grow or list without end", () => {
  expectRefusal(() => credalTree({ imprecision: "ordinal-npi" }).fit([1, 2, 3], ["low", "mid", "high"]), /"classes"/);
  expect(expectRefusal(() => fit(credalForest({ maxNodes: 12, depth: 3 })), /depth/).code).toBe("too-large");
  expect(expectRefusal(() => fit(credalForest()).trees({ limit: 4 })).code).toBe("too-large");
});

const MODELS = [
  [{ priorStrength: 1 }, dirichlet(1)],
  [{ priorStrength: 2 }, dirichlet(2)],
  [{ imprecision: "ordinal-npi" }, ordinal],
];

it.each(MODELS)("has the entropy ranges of enumeration on all small counts, with %j", (options, model) => {
  for (const [counts] of completions([times(4, () => codes(4))])) {
    const { lower, upper } = credalSet({ counts }, options).entropy();
    expect([lower, upper]).toEqual(entropyRange(model, counts).map((end) => expect.closeTo(end, 12)));
  }
});

describe("on every possible row, beside trees grown by brute force", () => {
  const levels = [2, 3, 2, 3];
  const everyRow = completions([levels.map(codes)]).flat();
  const tables = times(12, (seed) => drawCodes(seeded(seed), 20 + 6 * seed, levels, 3));
  const heaviest = (weights) => weights.indexOf(Math.max(...weights));

  it.each(MODELS)("gives the forest's weights and the single tree's class, with %j", (options, model) => {
    const sizes = tables.flatMap((rows) => {
      const [forest, tree] = [credalForest, credalTree].map((make) => fit(make(options), rows, levels));
      const [weights, votes] = [byDominance, byGain].map((rule) => everyRow.map(grow(rows, levels, 3, model, rule)));
      expect([...forest.weights(everyRow).data]).toEqual(weights.flat().map((weight) => expect.closeTo(weight, 9)));
      const sets = weights.map((own) => codes(3).filter((label) => own[label] > 0));
      expect(forest.predict(everyRow)).toEqual(sets);
      expect(tree.predict(everyRow)).toEqual(votes.map((own) => [heaviest(own)]));
      return sets.map(({ length }) => length);
    });
    expect(new Set(sizes)).toEqual(new Set([1, 2, 3]));
  });

  it.each([
    ["information-gain", byGain],
    ["gain-ratio", byGainRatio],
  ])("gives the class of the precise tree by %s", (criterion, rule) => {
    for (const rows of tables) {
      const votes = everyRow.map(grow(rows, levels, 3, dirichlet(0), rule));
      expect(fit(entropyTree({ criterion }), rows, levels).predict(everyRow)).toEqual(votes.map(heaviest));
    }
  });
});

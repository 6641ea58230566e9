import { fitSets } from "leeway";
import * as credal from "leeway/credal";
import { load, save } from "leeway/store";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../support/check-contract.js";
import { seeded, times } from "../support/random.js";
import { drawCodes, features, labelsOf, sum } from "./enumeration.js";

const LEARNERS = {
  naiveBayes: credal.naiveBayes(),
  naiveCredal: credal.naiveCredal({ notAtRandom: true }),
  robustBayes: credal.robustBayes(),
  spode: credal.spode(),
  aode: credal.aode(),
  credalBma: credal.credalAode({ averaging: "bma", minPrior: 1e-4 }),
  credalCompression: credal.credalAode({ minPrior: 1e-4 }),
  entropyTree: credal.entropyTree(),
  credalTree: credal.credalTree({ leaves: "credal" }),
  credalForest: credal.credalForest({ depth: 1 }),
};

/** Checks that the first row has a distribution, and any bounds hold it. Returns its set. */
function definedAnswer(model, x) {
  const probabilities = [...model.probabilities(x).data.subarray(0, model.classes.length)];
  expect(sum(probabilities)).toBeCloseTo(1, 9);
  if (!model.explain) return model.sets(x)[0];
  const [{ set, lower, upper, comparisons }] = model.explain(x);
  expect(probabilities.every((value, c) => lower[c] <= value + 1e-9 && value <= upper[c] + 1e-9)).toBe(true);
  expect(comparisons.some(({ margin }) => Number.isNaN(margin))).toBe(false);
  expect(set).toContain(model.bestGuess(x)[0]);
  return set;
}

describe.each(Object.entries(LEARNERS))("%s", (name, learner) => {
  const x = times(40, (i) => ({ empty: null, kind: i % 2 ? "odd" : "even", ["__proto__"]: "same" }));
  const y = times(40, (i) => (i % 2 ? "b" : "a"));

  it("does not underflow on hundreds of columns", () => {
    const levels = times(name.startsWith("naive") || name === "robustBayes" ? 1500 : 300, () => 2);
    const rows = drawCodes(seeded(1), 60, levels, 2);
    const model = learner.fit(features(rows, levels), labelsOf(rows));
    expect(definedAnswer(model, [levels.map(() => 1)])).toEqual([1]);
  });

  it("ignores a column of gaps, and takes an unseen category for a gap", () => {
    const model = learner.fit(x, y);
    expect(definedAnswer(model, [{ ...x[1], empty: 3 }])).toEqual(["b"]);
    expect(definedAnswer(model, [{ ...x[1], kind: "new" }])).toEqual(definedAnswer(model, [{ ...x[1], kind: null }]));
    expect(model.predict([])).toEqual([]);
  });

  it("answers with a class that has no rows, with one class, and with nothing to learn from", () => {
    const widened = learner.fit(x, y, { classes: ["a", "b", "never"] });
    expect(definedAnswer(widened, [x[1]])).toContain("b");
    expect(widened.warnings.map(({ code }) => code)).toEqual(["empty-class"]);
    expect(
      definedAnswer(
        learner.fit(
          x,
          y.map(() => "only"),
        ),
        [x[1]],
      ),
    ).toEqual(["only"]);
    const blind = learner.fit([[null]], ["only"]);
    expect([definedAnswer(blind, [[1]]), blind.warnings[0].code]).toEqual([["only"], "no-informative-column"]);
  });

  it("stops when cancelled", () => {
    expect(expectRefusal(() => learner.fit(x, y, { signal: { aborted: true } })).code).toBe("cancelled");
  });
});

it("refuses at once to pair up two identifier columns", () => {
  const x = times(5000, (i) => ({ a: `a${i}`, b: `b${i}` }));
  expect(
    expectRefusal(
      () =>
        credal.aode().fit(
          x,
          times(5000, (i) => i % 2),
        ),
      /identify/,
    ).code,
  ).toBe("too-large");
});

describe("through fitSets", () => {
  const rows = times(30, (i) => ({ kind: i % 3 ? "common" : "rare", y: i % 3 ? "a" : "b" }));

  it("doubts the gaps of the named columns, and explains after saving", () => {
    const fit = (options) => fitSets(rows, { target: "y", method: "ncc", ...options });
    expect(fit({}).predict([{ kind: null }]).set).toEqual([["a"]]);
    const model = load(save(fit({ notAtRandom: ["kind"] })));
    expect(model.predict([{ kind: null }]).set).toEqual([["a", "b"]]);
    const [{ comparisons }] = credal.credalClassifierOf(model).explain([{ kind: "rare" }]);
    expect(comparisons.filter(({ dominates }) => dominates)).toMatchObject([{ label: "b", rival: "a" }]);
    expectRefusal(() => model.predict(rows, { level: 0.5 }), /level/);
    expectRefusal(() => credal.credalClassifierOf(fitSets(rows, { target: "y", method: "aode" })), /credal method/);
  });

  it("serves as the learner of a conformal method", () => {
    const model = fitSets([...rows, ...rows], {
      target: "y",
      method: "lac",
      level: 0.8,
      learner: credal.naiveCredal(),
    });
    expect(model.predict([{ kind: "rare" }]).prediction).toEqual(["b"]);
  });

  it("gives rows without a target to robust-bayes", () => {
    const unlabeled = times(30, () => ({ kind: "rare", y: null }));
    const answer = (table) => fitSets(table, { target: "y", method: "robust-bayes" }).predict([{ kind: "rare" }]).set;
    expect([answer(rows), answer([...rows, ...unlabeled])]).toEqual([[["b"]], [["a", "b"]]]);
  });
});

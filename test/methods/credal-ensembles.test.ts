import { fitSets } from "leeway";
import * as credal from "leeway/credal";
import { describe, expect, it } from "vitest";
import { drawRows, expectRefusal } from "../support/check-contract.js";
import { checkMethod, tableUsage } from "../support/check-method.js";
import { byArgument } from "../support/guarantees.js";
import { mean, seeded, softmax, times } from "../support/random.js";

for (const id of [
  "sets/relative-likelihood",
  "sets/credal-wrapper",
  "sets/credal-ensembling",
  "sets/credal-deep-ensemble",
  "sets/credal-bayesian-ensemble",
]) {
  const usage = tableUsage(id, { members: 4, epochs: 60, hidden: [16] });
  const beatsGuessing = () => {
    const [rows, fresh] = [drawRows(usage, 400, 3), drawRows(usage, 400, 4)];
    const model = usage.fit(rows, { seed: 0, level: 0.9 });
    const answers = usage.predict(model, fresh);
    expect(answers.every(({ set, prediction }) => set.includes(prediction))).toBe(true);
    expect(mean(answers.map(({ set }, i) => set.includes(fresh[i].y) / set.length))).toBeGreaterThan(0.55);
    expect(credal.credalEnsembleOf(model).predict(fresh)).toEqual(answers.map(({ set }) => set));
    expect(mean(credal.credalEnsembleOf(model).predictions(fresh).entropy().gap)).toBeGreaterThan(0);
  };
  checkMethod(
    id,
    usage,
    byArgument("heuristic", "is far more accurate than a guess among three classes", beatsGuessing),
  );
}

const random = seeded(1);
const x = times(120, () => times(2, random.normal));
const y = x.map(([a, b]) => random.pick(softmax([1.5 * a, 1.5 * b, 0])));

describe("relativeLikelihoodEnsemble", () => {
  const fit = (options) => credal.relativeLikelihoodEnsemble({ members: 5, ...options }).fit(x, y);

  it.each(["epoch", "batch"])(
    "reports the likelihoods that its members' predictions have, checked by %s",
    (checkEvery) => {
      const model = fit({ cut: 0.2, checkEvery });
      const logs = model
        .memberProbabilities(x)
        .map(({ data }) => mean(y.map((label, row) => Math.log(data[3 * row + label]))));
      expect(model.likelihoods).toEqual(
        [1, 0.2, 0.4, 0.6, 0.8].map((threshold, member) => ({
          threshold: expect.closeTo(threshold, 12),
          relative: expect.closeTo(Math.exp(logs[member] - logs[0]), 9),
          reached: logs[member] - logs[0] >= Math.log(threshold),
        })),
      );
      expect(model.likelihoods[1].reached).toBe(true);
      expect(model.likelihoods[1].relative).toBeLessThan(0.4);
    },
  );

  it("leaves the members at the corners of the simplex with a cut of 0", () => {
    const model = fit({ cut: 0, epochs: 5 });
    const corners = model
      .memberProbabilities([[0.3, -1]])
      .map(({ data }) => data.findIndex((share) => share > 1 - 1e-12));
    expect(corners).toEqual([-1, 0, 1, 2, 0]);
    expect(model.predictions([[0, 0]]).evaluate([[1, 0, 0]])).toEqual({
      coverage: 1,
      efficiency: expect.closeTo(0, 12),
    });
    expect(model.warnings).toEqual([]);
  });

  it("takes the total ratio as the per-row one to the power of the rows, and warns of members that fall short", () => {
    const [root, total] = ["per-row", "total"].map((likelihood) => fit({ likelihood, epochs: 2, initialBias: 3 }));
    expect(Math.log(total.likelihoods[1].relative)).toBeCloseTo(120 * Math.log(root.likelihoods[1].relative), 6);
    expect(total.warnings[0].message).toMatch(/^4 of 5 members/);
  });
});

it("shares one ensemble between the wrapper and credal ensembling", () => {
  const options = { members: 4, epochs: 10 };
  const members = credal.credalWrapper(options).fit(x, y).memberProbabilities(x);
  const trimmed = credal.credalEnsembling({ ...options, trim: 0.5 }).fit(x, y);
  expect(trimmed.predictions(x).entropy()).toEqual(
    credal.credalPredictions({ members }, { shape: "hull", trim: 0.5 }).entropy(),
  );
});

it("copes with one class and no query rows, and refuses what it cannot do", () => {
  const { relativeLikelihoodEnsemble, credalWrapper, credalDeepEnsemble, credalBayesianEnsemble } = credal;
  for (const make of [relativeLikelihoodEnsemble, credalWrapper, credalDeepEnsemble, credalBayesianEnsemble]) {
    const model = make({ members: 2, epochs: 2 }).fit([[1]], ["only"]);
    expect([model.predict([[2]]), model.predict([])]).toEqual([[["only"]], []]);
    expectRefusal(() => make({ hidden: [1e5, 1e5] }).fit(x, y), /memory/);
    expectRefusal(() => make().fit(x, y, { signal: { aborted: true } }), /cancelled/);
  }
  expectRefusal(() => credalBayesianEnsemble({ priorMean: [1, -1] }), /priorMean/);
  const counting = fitSets(drawRows(tableUsage("sets/ncc"), 30, 1), { target: "y", method: "ncc" });
  expectRefusal(() => credal.credalEnsembleOf(counting), /relative-likelihood/);
});

import { fitSets } from "leeway";
import { abstentionCosts, discretizer, naiveBayes, naiveCredal, robustBayes } from "leeway/credal";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../support/check-contract.js";
import { seeded, softmax, times } from "../support/random.js";
import { codes, drawCodes, features, labelsOf, leastRatio, parseRows, sum } from "./enumeration.js";

const BINARY = [2, 2];
const fit = (learner, rows, levels = BINARY, options = {}) =>
  learner.fit(features(rows, levels), labelsOf(rows), options);
const explain = (model, query) => model.explain(features(parseRows(query), BINARY))[0];

describe("naiveCredal", () => {
  const rows = parseRows("000 000 000 000 010 010 100 ?00 0?0 111 111 111 101 011 1?1");

  // The ratios come from enumerating completions and priors.
  it.each([
    ["00", true, 1, [5.444444, 0.022909], [0]],
    ["00", true, 2, [3.111111, 0.019829], [0]],
    ["0?", true, 1, [0.907407, 0.022909], [0, 1]],
    ["0?", false, 1, [3.9375, 0.1125], [0]],
  ])("answers %s with notAtRandom %s and strength %d", (query, notAtRandom, priorStrength, ratios, expected) => {
    const { set, comparisons, lower } = explain(fit(naiveCredal({ notAtRandom, priorStrength }), rows), query);
    expect(set).toEqual(expected);
    expect(comparisons.map(({ margin }) => Math.exp(margin))).toEqual(ratios.map((ratio) => expect.closeTo(ratio, 5)));
    expect(lower[0]).toBeCloseTo(ratios[0] / (1 + ratios[0]), 5);
  });

  it("equals enumeration with gaps of both kinds and listed values, in training and in new rows", () => {
    const [levels, names] = [
      [4, 2, 3],
      ["a", "b", "c"],
    ];
    const toRecord = (row) => Object.fromEntries(names.map((name, j) => [name, row[j]]));
    const sizes = new Set();
    for (let seed = 0; seed < 60; seed++) {
      const random = seeded(seed);
      const [classes, priorStrength] = [2 + (seed % 2), 1 + random.below(3)];
      const [inTraining, inPrediction] = times(2, () => names.filter(() => random.uniform() < 0.5));
      const spoil = (row, j) => row.with(j, random.uniform() < 0.3 ? [0, levels[j] - 1] : null);
      const training = [[3, 1, 2, 0], [2, 0, 1, 1], ...drawCodes(random, 36, levels, classes)];
      for (let i = 2; i < 5; i++) training[i] = spoil(training[i], random.below(3));
      const query = spoil(levels.map(random.below), random.below(3));
      const options = { priorStrength, notAtRandomInTraining: inTraining, notAtRandomInPrediction: inPrediction };
      const model = naiveCredal({ ...options, binning: "distinct" }).fit(training.map(toRecord), labelsOf(training));

      const open = (row, doubted) =>
        row.map((cell, j) => cell ?? (doubted.includes(names[j]) ? codes(levels[j]) : null));
      const opened = training.map((row) => open(row, inTraining));
      const [{ set, comparisons }] = model.explain([toRecord(query)]);
      const beaten = comparisons.filter(({ label, rival, margin }) => {
        const ratio = leastRatio(opened, open(query, inPrediction), label, rival, priorStrength);
        expect(Math.exp(margin)).toBeCloseTo(ratio, 7);
        return ratio > 1 + 1e-9;
      });
      expect(set).toEqual(codes(classes).filter((label) => !beaten.some(({ rival }) => rival === label)));
      sizes.add(set.length);
    }
    expect([...sizes].sort()).toEqual([1, 2, 3]);
  });

  it("grows its sets with the prior and with doubt, and its quick test agrees with its margins", () => {
    const [random, levels] = [seeded(3), [3, 3, 2, 4, 2]];
    const gappy = (row) => row.map((cell, j) => (j < 5 && random.uniform() < 0.05 ? null : cell));
    const [training, fresh] = times(2, () => drawCodes(random, 150, levels, 4).map(gappy));
    const answers = [{}, { priorStrength: 2 }, { priorStrength: 2, notAtRandom: true }].map((options) => {
      const model = fit(naiveCredal(options), training, levels);
      const central = model.probabilities(features(fresh, levels)).data;
      return model.explain(features(fresh, levels)).map(({ set, comparisons, lower, upper }, i) => {
        expect(set).toEqual(
          codes(4).filter((c) => !comparisons.some(({ rival, dominates }) => dominates && rival === c)),
        );
        expect(codes(4).every((c) => lower[c] <= central[4 * i + c] && central[4 * i + c] <= upper[c])).toBe(true);
        return set;
      });
    });
    for (const step of [1, 2]) {
      expect(answers[step - 1].every((set, i) => set.every((label) => answers[step][i].includes(label)))).toBe(true);
      expect(answers[step].flat().length).toBeGreaterThan(answers[step - 1].flat().length);
    }
  });

  it("does not take a ratio of exactly 1 for dominance", () => {
    // With the only column missing, the ratio is 3 / (2 + 1).
    const model = fit(naiveCredal(), parseRows("00 00 10 01 11"), [2]);
    expect(model.predict([[null]])).toEqual([[0, 1]]);
  });

  it("names a column that is not there, and a list that is empty", () => {
    expectRefusal(
      () => naiveCredal({ notAtRandom: ["colour"] }).fit([{ color: "red" }], ["a"]),
      /Did you mean "color"/,
    );
    expectRefusal(() => naiveCredal().fit([{ color: "red" }, { color: [] }], ["a", "b"]), /"color" of row 2/);
  });
});

describe("robustBayes", () => {
  const rows = parseRows("000 000 0?0 100 111 1?1 011 ?11");

  it("gives the fractions found by enumeration, and abstains on a tie", () => {
    const model = fit(robustBayes(), rows);
    const [clear, tied] = [explain(model, "00"), explain(model, "01")];
    const exact = [169 / 214, 221 / 226, 13 / 166, 1 / 2].map((value) => expect.closeTo(value, 12));
    expect([clear.lower[0], clear.upper[0], tied.lower[0], tied.upper[0]]).toEqual(exact);
    expect([clear.set, tied.set]).toEqual([[0], [0, 1]]);
    expect(model.probabilities([[0, 1]]).data[1]).toBeCloseTo(0.710843, 6);
    expect(fit(robustBayes({ rule: "weak-dominance" }), rows).predict([[0, 1]])).toEqual([[1]]);
  });

  it("learns from rows without a label", () => {
    const { lower, upper } = explain(fit(robustBayes(), parseRows("000 000 010 1?0 111 111 101 0?? 11?")), "11");
    expect([lower[0], upper[0]]).toEqual([expect.closeTo(0.054739, 6), expect.closeTo(0.579058, 6)]);
    expectRefusal(() => robustBayes().fit([[1], [2]], [null, null]));
  });

  it("has scores that total 1 for three classes, and is naive Bayes on complete rows", () => {
    const [levels, query] = [[3, 2], [[1, 0]]];
    const complete = drawCodes(seeded(1), 20, levels, 3);
    const precise = [...fit(naiveBayes({ priorStrength: 1 }), complete, levels).probabilities(query).data];
    const scores = (training) => [...fit(robustBayes(), training, levels).probabilities(query).data];
    expect(scores(complete)).toEqual(precise.map((value) => expect.closeTo(value, 12)));
    expect(sum(scores([...complete, ...parseRows("?00 1?2 10?")]))).toBeCloseTo(1, 12);
  });
});

describe("naiveBayes", () => {
  const rows = parseRows("00 00 10 ?0 11 ?1 ?1");
  const first = (model, value) => model.probabilities([[value]]).data[0];
  const share = (own, other) => own / (own + other);

  it("skips gaps, or counts them as a category", () => {
    expect(first(fit(naiveBayes(), rows, [2]), 0)).toBeCloseTo(share((5 * 3) / 5, (4 * 1) / 3), 12);
    expect(first(fit(naiveBayes({ gaps: "category" }), rows, [2]), null)).toBeCloseTo(share(10 / 7, 12 / 6), 12);
  });

  it("gives the posterior under one prior, from records and from a table", () => {
    const table = rows.map(([sky, y]) => ({ sky: ["sun", "rain"][sky] ?? null, y: ["dry", "wet"][y] }));
    const [x, y] = [table.map(({ sky }) => ({ sky })), table.map((row) => row.y)];
    const prior = [
      { label: "wet", probability: 0.7 },
      { label: "dry", probability: 0.3, columns: { sky: { sun: 0.9, rain: 0.1 } } },
    ];
    // Theorem 3 of Corani and Zaffalon: the class has 4 rows or 3, of which 3 or 1 show the column.
    const expected = share((4.6 * 2.54) / 3.6, (4.4 * 0.7) / 2.4);
    const model = naiveBayes({ prior, priorStrength: 2 }).fit(x, y);
    expect(model.probabilities([{ sky: "sun" }]).data[0]).toBeCloseTo(expected, 12);
    const answer = (priorStrength) =>
      fitSets(table, { target: "y", method: "naive-bayes", prior, priorStrength }).predict([{ sky: "sun" }]).prediction;
    expect([answer(2), answer(1000)]).toEqual([["dry"], ["wet"]]);
  });

  it("stays within the credal bounds under any prior, and reaches them at the extremes", () => {
    const [random, levels, query] = [seeded(2), [3, 2], [[1, 0]]];
    const training = drawCodes(random, 30, levels, 2).map((row, i) => (i < 4 ? row.with(i % 2, null) : row));
    const [{ lower, upper }] = fit(naiveCredal(), training, levels).explain(query);
    const posterior = (prior) => fit(naiveBayes({ prior }), training, levels).probabilities(query).data[0];
    const draw = (size) => softmax(times(size, random.normal));
    for (let trial = 0; trial < 50; trial++) {
      const prior = draw(2).map((probability, label) => ({ label, probability, columns: { 0: draw(3), 1: draw(2) } }));
      expect(Math.min(posterior(prior) - lower[0], upper[0] - posterior(prior))).toBeGreaterThan(0);
    }
    const favoring = (label) => posterior([{ label, probability: 1, columns: { 0: [0, 1, 0], 1: [1, 0] } }]);
    expect([favoring(1), favoring(0)]).toEqual([lower[0], upper[0]].map((end) => expect.closeTo(end, 12)));
  });

  it.each([
    [[{ label: "a", probability: 0.5 }], /total 1, not 0.5/],
    [[{ label: "c", probability: 1 }], /"c", which is not a class/],
    [times(2, () => ({ label: "a", probability: 0.5 })), /"a" twice/],
    [[{ label: "a", probability: 1, columns: { skies: [1] } }], /"skies"/],
    [[{ label: "a", probability: 1, columns: { sky: { snow: 1 } } }], /"snow", which is not a category/],
    [[{ label: "a", probability: 1, columns: { sky: { sun: 0.2 } } }], /columns\["sky"\] must total 1/],
    [[{ label: "a", probability: 1, columns: { sky: [1] } }], /bins is 2/],
  ])("refuses the prior %j", (prior, message) => {
    expectRefusal(() => naiveBayes({ prior }).fit([{ sky: "sun" }, { sky: "rain" }], ["a", "b"]), message);
  });

  it("takes any prior as weighted rows", () => {
    const weight = [...rows.map(() => 1), 0.1, 0.2, 0.3, 0.4];
    const model = fit(naiveBayes({ smoothing: 0 }), [...rows, ...parseRows("00 10 01 11")], [2], { weight });
    expect(first(model, 0)).toBeCloseTo(share((4.3 * 2.1) / 3.3, (3.7 * 0.3) / 1.7), 12);
  });

  it("rejects below 1 - rejectCost, as a credal classifier does by its lower probability", () => {
    // The probabilities are 9 / 13 and, at the least, 169 / 214.
    const [precise, credal] = [
      fit(naiveBayes(), rows, [2]),
      fit(robustBayes(), parseRows("000 000 0?0 100 111 1?1 011 ?11")),
    ];
    expect([0.31, 0.3].map((rejectCost) => precise.sets([[0]], { rejectCost })[0])).toEqual([[0], [0, 1]]);
    expect([0.22, 0.21].map((rejectCost) => credal.predict([[0, 0]], { rejectCost })[0])).toEqual([[0], [0, 1]]);
  });
});

describe("discretizer", () => {
  const x = codes(60);

  it("cuts where the labels change, and not at all on noise", () => {
    expect(
      discretizer().fit(
        x,
        x.map((value) => Math.floor(value / 20)),
      ).cuts,
    ).toEqual([[19.5, 39.5]]);
    expect(
      discretizer().fit(
        x,
        x.map((value) => value % 2),
      ).cuts,
    ).toEqual([[]]);
  });

  it("counts a weight as repeated rows", () => {
    const [values, labels] = [
      [1, 2, 3, 4],
      [0, 1, 1, 0],
    ];
    expect(discretizer().fit(values, labels).cuts).toEqual([[]]);
    expect(discretizer().fit(values, labels, { weight: [20, 20, 20, 20] }).cuts).toEqual([[1.5, 3.5]]);
  });

  it("makes bins of equal frequency that keep ties together and gaps as gaps", () => {
    const model = discretizer({ bins: 4 }).fit(
      x.map((value) => [value, value < 3 ? 0 : 1]),
      x,
    );
    expect(model.cuts).toEqual([[14.5, 29.5, 44.5], [0.5]]);
    expect([
      ...model.transform([
        [30, null],
        [-5, 7],
      ]).data,
    ]).toEqual([2, Number.NaN, 0, 1]);
  });
});

it("finds the cost at which abstaining stops paying", () => {
  // Six rows answered with one error; of four left open, the forced answer gets three right.
  const actual = [..."aaaaaaaaaa"];
  const data = {
    actual,
    set: [..."aaaaab"].map((label) => [label]).concat(times(4, () => ["a", "b"])),
    prediction: [..."aaaaabaaab"],
  };
  const costs = abstentionCosts(data, { abstentionCost: 0.2 });
  expect(costs).toMatchObject({ breakEvenRatio: 0.25, cheaper: "abstaining", beatsChance: true, answeringCost: 0.2 });
  expect(costs.assumptionCost).toBeCloseTo(0.02, 12);
  expect(costs.determinacy.upper).toBeCloseTo(0.6 + 1.96 * Math.sqrt(0.024), 4);
  expect(abstentionCosts(data, { abstentionCost: 0.3 }).cheaper).toBe("answering");
  expect(abstentionCosts({ actual: [1], set: [[1]], prediction: [1] }).residualAccuracy).toBeNull();
});

import { auditPartialLabels, calibratePartialSets, calibrateSets } from "leeway/conformal";
import { partialLabelClassifier } from "leeway/learners";
import { describe, expect, it } from "vitest";
import { checkContract, drawRows, expectRefusal } from "../support/check-contract.js";
import { checkMethod } from "../support/check-method.js";
import { byArgument, byRanks } from "../support/guarantees.js";
import { mean, softmax, times } from "../support/random.js";

const classes = ["a", "b", "c", "d"];
function draw(random) {
  const x = times(4, () => 3 * random.normal());
  const probabilities = softmax(x);
  const y = classes[random.pick(probabilities)];
  return { x, probabilities, y, candidates: classes.filter((label) => label === y || random.uniform() < 0.4) };
}
const column = (rows, name) => rows.map((row) => row[name]);
const query = (rows) => ({ probabilities: column(rows, "probabilities") });
const input = (rows) => ({ ...query(rows), candidates: column(rows, "candidates"), classes: [...classes] });

function usage(rule: string) {
  return {
    draw,
    input,
    query,
    fit: (data, { seed: _, ...options }) => calibratePartialSets(data, { rule, ...options }),
    predict: (calibration, outputs) => calibration.predict(outputs),
  };
}

checkMethod(
  "sets/partial-max",
  usage("max"),
  byRanks((set, { y }) => set.includes(y), { ties: true }),
);

for (const id of ["sets/partial-all", "sets/partial-mean", "sets/partial-min", "sets/partial-mu"]) {
  const rule = id.split("-")[1];
  const evidence = byArgument("heuristic", "lies between min and max, and is split conformal on true labels", () => {
    for (let seed = 0; seed < 10; seed++) {
      const rows = drawRows({ draw }, 60, seed);
      const cutoff = (name) => calibratePartialSets(input(rows), { rule: name }).cutoff;
      expect(cutoff(rule)).toBeLessThanOrEqual(cutoff("min"));
      if (rule !== "all") expect(cutoff(rule)).toBeGreaterThanOrEqual(cutoff("max"));
      const precise = calibratePartialSets({ ...input(rows), candidates: rows.map(({ y }) => [y]) }, { rule });
      const split = calibrateSets({ ...query(rows), actual: column(rows, "y"), classes });
      expect(precise.predict(query(rows))).toEqual(split.predict(query(rows)));
    }
  });
  checkMethod(id, usage(rule), evidence);
}

describe("calibration on candidates", () => {
  const small = {
    probabilities: [
      [0.7, 0.2, 0.1],
      [0.1, 0.6, 0.3],
      [0.5, 0.4, 0.1],
      [0.05, 0.15, 0.8],
    ],
    candidates: [[0, 1], [1, 2, 2, 2], [0, 1, 2], [2]],
    classes: [0, 1, 2],
  };

  it.each([
    [{ rule: "max" }, 0.2],
    [{ rule: "all" }, 0.3],
    [{ rule: "mean" }, 0.45],
    [{ rule: "min" }, 0.6],
    [{ rule: "mu", mu: 0.3 }, 0.35],
    [{ rule: "mu", mu: 1 }, 0.6],
  ])("matches a hand computation for %o, counting a repeated candidate once", (options, cutoff) => {
    expect(calibratePartialSets(small, { level: 0.6, ...options }).cutoff).toBeCloseTo(cutoff, 12);
  });

  it("keeps a label that ties with the cutoff, and every label when rows are too few", () => {
    const sets = calibratePartialSets(small, { level: 0.6, rule: "all" });
    expect(sets.predict({ probabilities: [[0.3, 0.7, 0]] })).toEqual([[0, 1]]);
    const unbounded = sets.predict({ probabilities: [[0.3, 0.7, 0]] }, { level: 0.95 });
    expect([unbounded, unbounded.warnings[0].code]).toEqual([[[0, 1, 2]], "too-few-rows"]);
  });

  it("tells apart probabilities that vanish beside 1", () => {
    const data = { probabilities: [[1, 1e-30, 0]], candidates: [[0, 1]], classes: [0, 1, 2] };
    expect(calibratePartialSets(data, { level: 0.5 }).predict({ probabilities: [[1, 1e-20, 1e-40]] })).toEqual([
      [0, 1],
    ]);
  });

  it("refuses empty sets, unknown labels and a mu without its rule", () => {
    expectRefusal(() => calibratePartialSets({ ...small, candidates: [[0], [], [0], [0]] }), "candidates[1] is empty");
    expectRefusal(() => calibratePartialSets({ ...small, candidates: [[0], [0], [0, "1"], [0]] }), "candidates[2][1]");
    expectRefusal(() => calibratePartialSets(small, { mu: 0.3 }), "no effect");
  });

  it("shows that the theorem for all candidates fails with single candidates, and the audit knows", () => {
    const probabilities = times(999, (i) => (i < 900 ? 0.9 - i / 10_000 : 0.01)).map((p) => [p, 1 - p]);
    const data = { probabilities, candidates: times(999, (i) => (i < 900 ? [0] : [0, 1])), classes: [0, 1] };
    const { oracle, conditions, proved } = auditPartialLabels({ ...data, actual: times(999, () => 0) });
    expect(conditions).toMatchObject({ isLevelHigh: true, isOracleSharp: true, hasNoSingles: false });
    expect(proved).toEqual(["max"]);
    expect(oracle.cutoff).toBe(probabilities[899][0]);
    expect(calibratePartialSets(data, { rule: "all" }).cutoff).toBe(probabilities[890][0]);
  });

  it("finds every theorem proved for a sharp model, and none if a set lacks the truth", () => {
    const data = {
      probabilities: times(20, () => [0.8, 0.1, 0.1]),
      candidates: times(20, () => [0, 1]),
      classes: [0, 1, 2],
    };
    expect(auditPartialLabels({ ...data, actual: times(20, () => 0) }).proved).toEqual(["max", "all", "mean"]);
    expect(auditPartialLabels({ ...data, actual: times(20, (i) => (i ? 0 : 2)) }).proved).toEqual([]);
  });
});

describe.each([{ loss: "proden" }, { loss: "optimistic" }, { hidden: [8], standardize: false, validationShare: 0.2 }])(
  "partialLabelClassifier with %o",
  (settings) => {
    const model = checkContract({
      draw,
      rows: 300,
      input: (rows) => ({ x: column(rows, "x"), candidates: column(rows, "candidates") }),
      query: (rows) => column(rows, "x"),
      fit: ({ x, candidates }, { level: _, ...options }) =>
        partialLabelClassifier({ epochs: 40, ...settings }).fit(x, candidates, options),
      predict: (fitted, x) => fitted.predict(x),
    });

    it("nearly always finds the truly most probable label", () => {
      const rows = drawRows({ draw }, 300, 9);
      const best = rows.map(({ x }) => classes[x.indexOf(Math.max(...x))]);
      const found = model().predict(column(rows, "x"));
      expect(mean(found.map((label, i) => Number(label === best[i])))).toBeGreaterThan(0.85);
    });
  },
);

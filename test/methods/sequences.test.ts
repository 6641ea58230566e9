import { credalNeighbors, sequenceClassifier } from "leeway/credal";
import { expect, it } from "vitest";
import { drawRows, expectRefusal } from "../support/check-contract.js";
import { checkMethod } from "../support/check-method.js";
import { byArgument, byBounds } from "../support/guarantees.js";
import { mean, seeded, times } from "../support/random.js";

const METRICS = { manhattan: Math.abs, "squared-euclidean": (gap: number) => gap * gap };
const distance = (a, b, term) => a.reduce((total, value, j) => total + term(value - b[j]), 0);
const labels = (rows) => rows.map(({ y }) => y);
const boxes = (rows) => ({ lower: rows.map(({ lower }) => lower), upper: rows.map(({ upper }) => upper) });
const answers = (model, query) => {
  const guesses = model.bestGuess(query);
  return model.predict(query).map((set, i) => ({ set, guess: guesses[i] }));
};

/** The vote of the nearest rows, in which a tie goes to the class with the nearest row. */
function vote(rows, measure, neighbors: number) {
  const nearest = labels(rows.toSorted((a, b) => measure(a) - measure(b)).slice(0, neighbors));
  const votes = nearest.map((y) => nearest.filter((other) => other === y).length);
  return nearest[votes.indexOf(Math.max(...votes))];
}

const boxUsage = {
  draw(random) {
    const point = times(3, random.normal);
    const [lower, upper] = [-0.3, 0.3].map((reach) => point.map((value) => value + reach * random.uniform()));
    return { point, lower, upper, y: random.below(12) };
  },
  input: (rows) => ({ boxes: boxes(rows), y: labels(rows) }),
  query: boxes,
  fit: (input, { seed: _seed, level: _level, ...rest }) => credalNeighbors(rest).fit(input.boxes, input.y),
  predict: answers,
};

/** Within a pair of intervals, each extreme is reached at some pair of their ends. */
function* enumeratedDistances() {
  const rows = drawRows(boxUsage, 12, 1);
  for (const [metric, term] of Object.entries(METRICS)) {
    const { lower, upper } = credalNeighbors({ metric }).fit(boxes(rows), labels(rows)).distances(boxes(rows));
    for (const [cell, [a, b]] of rows.flatMap((a) => rows.map((b) => [a, b])).entries()) {
      const terms = times(3, (j) => {
        const ends = [a.lower[j], a.upper[j], b.lower[j], b.upper[j]];
        const inside = (box) => ends.filter((end) => box.lower[j] <= end && end <= box.upper[j]);
        return inside(a).flatMap((x) => inside(b).map((y) => term(x - y)));
      });
      const exact = [Math.min, Math.max].map((pick) => terms.reduce((total, some) => total + pick(...some), 0));
      yield { found: [lower.data[cell], upper.data[cell]], exact };
    }
  }
}

checkMethod("sets/credal-neighbors", boxUsage, byBounds(enumeratedDistances));

it.each([1, 4])("holds the vote of %i neighbors of the true points, and is that vote on points", (neighbors) => {
  const [rows, fresh] = [drawRows(boxUsage, 40, 2), drawRows(boxUsage, 60, 3)];
  const points = (some) => boxes(some.map(({ point }) => ({ lower: point, upper: point })));
  for (const [metric, term] of Object.entries(METRICS)) {
    const learner = credalNeighbors({ neighbors, metric });
    const truth = fresh.map(({ point }) => vote(rows, (row) => distance(row.point, point, term), neighbors));
    const model = learner.fit(boxes(rows), labels(rows));
    const [sets, { lower, upper }] = [model.predict(boxes(fresh)), model.distances(boxes(fresh))];
    expect(sets.every((set, i) => set.includes(truth[i]))).toBe(true);
    for (const [i, set] of sets.entries()) {
      const rivals = (item: number) =>
        upper.data.subarray(40 * i, 40 * i + 40).filter((far) => far < lower.data[40 * i + item]);
      expect(new Set(set)).toEqual(new Set(labels(rows.filter((_, item) => rivals(item).length < neighbors))));
    }
    const precise = learner.fit(points(rows), labels(rows));
    expect(precise.bestGuess(points(fresh))).toEqual(truth);
    if (neighbors === 1) expect(precise.predict(points(fresh))).toEqual(truth.map((y) => [y]));
  }
});

it("keeps ties, and refuses crossed bounds", () => {
  const model = credalNeighbors().fit({ lower: [0, 2], upper: [0, 2] }, ["__proto__", "b"]);
  expect(model.predict({ lower: [1], upper: [1] })).toEqual([["__proto__", "b"]]);
  expectRefusal(() => model.predict({ lower: [0, 2], upper: [1, 1] }), /lower\[1\]\[0\]/);
});

const frames = (rows) => rows.map((row) => row.frames);
const sequenceUsage = (method: string) => ({
  rows: 30,
  draw(random) {
    const y = random.below(3);
    const frame = () => [2 * y + random.below(2) + 0.3 * random.normal(), (y % 2) * 50 + 10 * random.normal()];
    return { frames: times(8 + random.below(8), frame), y };
  },
  input: (rows) => ({ sequences: frames(rows), y: labels(rows) }),
  query: frames,
  fit: ({ sequences, y }, { seed, level: _, ...rest }) =>
    sequenceClassifier({ method, ...(method.startsWith("hmm") && { seed }), ...rest }).fit(sequences, y),
  predict: answers,
});

for (const id of ["sequences/hmm-neighbors", "sequences/hmm-likelihood", "sequences/dtw", "sequences/mean"]) {
  const usage = sequenceUsage(id.split("/")[1]);
  const separates = () => {
    const fresh = drawRows(usage, 60, 4);
    const found = answers(usage.fit(usage.input(drawRows(usage, 30, 3)), { seed: 0, level: 0.9 }), frames(fresh));
    expect(found.every(({ set, guess }) => set.includes(guess))).toBe(true);
    expect(mean(found.map(({ set }, i) => set.includes(fresh[i].y) / set.length))).toBeGreaterThan(0.9);
  };
  checkMethod(id, usage, byArgument("heuristic", "tells three separate classes apart", separates));
}

it("grows boxes and sets with the prior strength, around the precise answer", () => {
  const usage = sequenceUsage("hmm-neighbors");
  const [rows, fresh] = [drawRows(usage, 30, 5), frames(drawRows(usage, 30, 6))];
  const fit = (priorStrength) => sequenceClassifier({ priorStrength }).fit(frames(rows), [...rows.keys()]);
  const [precise, weak, strong] = [0, 0.1, 2].map(fit);
  expect(precise.predict(fresh)).toEqual(strong.bestGuess(fresh).map((y) => [y]));
  const [narrow, wide] = [weak, strong].map((model) => ({ ...model.descriptors(fresh), sets: model.predict(fresh) }));
  expect(narrow.lower.data.every((low, i) => low > wide.lower.data[i] - 1e-9)).toBe(true);
  expect(narrow.upper.data.every((high, i) => high < wide.upper.data[i] + 1e-9)).toBe(true);
  expect(narrow.sets.every((set, i) => set.every((y) => wide.sets[i].includes(y)))).toBe(true);
  expect(wide.sets.flat().length).toBeGreaterThan(narrow.sets.flat().length);
});

it("scales each feature by the training frames alone", () => {
  // The four training frames have mean 3 and variance 5.
  const model = sequenceClassifier({ method: "mean" }).fit([[0], [2, 4, 6]], ["a", "b"]);
  expect(model.descriptors([[10, 16]]).lower.data[0]).toBeCloseTo(10 / Math.sqrt(5), 12);
});

/** The cheapest of all alignments, by plain recursion. */
function warp(a: number[], b: number[], reach: number, i = 0, j = 0): number {
  if (i === a.length || j === b.length) return i === a.length && j === b.length ? 0 : Infinity;
  if (Math.abs(i - j) > Math.max(reach, Math.abs(a.length - b.length))) return Infinity;
  const onward = [warp(a, b, reach, i + 1, j), warp(a, b, reach, i, j + 1), warp(a, b, reach, i + 1, j + 1)];
  return (a[i] - b[j]) ** 2 + Math.min(...onward);
}

it.each([undefined, 0, 1])("warps as an enumeration of alignments does, with window %s", (window) => {
  const random = seeded(7);
  const [known, fresh] = times(2, () => times(15, () => times(1 + random.below(5), random.normal)));
  const model = sequenceClassifier({ method: "dtw", window, neighbors: 3, standardize: false }).fit(known, [
    ...known.keys(),
  ]);
  const nearest = fresh.map((query) => {
    const costs = known.map((sequence) => warp(query, sequence, window ?? 9));
    return [...known.keys()].filter((i) => costs.filter((cost) => cost < costs[i]).length < 3);
  });
  expect(model.predict(fresh)).toEqual(nearest);
});

it("names a sequence that cannot be used, and an option of another method", () => {
  expectRefusal(() => sequenceClassifier().fit([[1, 2], []], ["a", "b"]), /sequences\[1\] is empty/);
  expectRefusal(() => sequenceClassifier().fit([[[1, 2]], [[1]]], ["a", "b"]), /sequences\[1\] has 1 column/);
  const long = [new Float64Array(150_000)];
  expectRefusal(() => sequenceClassifier({ method: "dtw" }).fit(long, ["a"]).predict(long), /window/);
  expectRefusal(() => sequenceClassifier({ method: "dtw", states: 3 }), /states/);
  expectRefusal(
    () =>
      sequenceClassifier({ method: "dtw" })
        .fit([[1]], ["a"])
        .descriptors([[1]]),
    /descriptors/,
  );
});

import { calibrateBaggedIntervals, calibrateCrossIntervals, calibrateCrossSets } from "leeway/conformal";
import { expect, it } from "vitest";
import { mean, seeded, softmax, times } from "../../../../../test/support/random.js";
import { memoryInUse } from "../../runtime/kernel.js";

const ascending = (values: number[]) => values.toSorted((a, b) => a - b);

it("ranks each end on its own, without halving the misses, and skips rows never held out", () => {
  const data = { actual: [1, 3, 2, 4, 99], prediction: [0, 0, 0, 0, Number.NaN], fold: [0, 0, 1, 1, -1] };
  const { lower, upper } = calibrateCrossIntervals(data, { level: 0.6 }).predict({ predictions: [[10, 12]] });
  expect([lower[0], upper[0]]).toEqual([8, 14]);
});

it("answers 50,000 rows against 50,000 in little memory, whatever the batch", () => {
  const [rows, random] = [50_000, seeded(1)];
  const data = {
    actual: times(rows, random.normal),
    prediction: times(rows, () => 0),
    fold: times(rows, (i) => i % 5),
  };
  const predictions = times(rows, () => times(5, random.uniform));
  const [intervals, before] = [calibrateCrossIntervals(data), memoryInUse()];
  const { upper } = intervals.predict({ predictions });
  expect(memoryInUse() - before).toBeLessThan(16 * 2 ** 20);
  expect(intervals.predict({ predictions: predictions.slice(-1) }).upper[0]).toBe(upper.at(-1));
  const candidates = data.actual.map((y, i) => predictions[0][i % 5] + Math.abs(y));
  expect(upper[0]).toBeCloseTo(ascending(candidates)[45_000], 12);
});

it("gives bagged intervals that equal their definition", () => {
  const random = seeded(2);
  const [actual, fresh] = [times(60, random.normal), times(4, random.normal)];
  const [predictions, inBag] = [random.normal, () => random.below(3)].map((draw) => times(60, () => times(4, draw)));
  const without = (values: number[], i: number) => mean(values.filter((_, member) => inBag[i][member] === 0));
  const held = [...actual.keys()].filter((i) => inBag[i].includes(0));
  const ends = (sign: number) =>
    ascending(held.map((i) => without(fresh, i) + sign * Math.abs(actual[i] - without(predictions[i], i))));
  const { lower, upper } = calibrateBaggedIntervals({ actual, predictions, inBag }, { level: 0.75 }).predict({
    predictions: [fresh],
  });
  expect(held.length).toBeLessThan(60);
  expect(lower[0]).toBeCloseTo(ends(-1)[Math.floor((held.length + 1) / 4) - 1], 12);
  expect(upper[0]).toBeCloseTo(ends(1)[Math.ceil((held.length + 1) * 0.75) - 1], 12);
});

it("gives cross-conformal p-values that equal their definition, and sets that agree with them", () => {
  const random = seeded(3);
  const draw = (rows: number) => times(rows, () => softmax(times(3, random.normal)));
  const [probabilities, fresh, fold] = [draw(39), times(3, () => draw(8)), times(39, (i) => i % 3)];
  const [actual, classes] = [probabilities.map(random.pick), [0, 1, 2]];
  const sets = calibrateCrossSets({ actual, probabilities, classes, fold }, { level: 0.75 });
  const pValue = (row, label) =>
    (1 + actual.filter((y, i) => probabilities[i][y] <= fresh[fold[i]][row][label]).length) / 40;
  expect(sets.pValues({ probabilities: fresh })).toEqual(times(8, (row) => classes.map((label) => pValue(row, label))));
  expect(sets.predict({ probabilities: fresh })).toEqual(
    times(8, (row) => classes.filter((label) => pValue(row, label) > 0.25)),
  );
});

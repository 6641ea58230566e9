import { calibrateAdaptive, calibrateEnbpi, calibrateRolling, driftAlarm, fitEnbpi } from "leeway/conformal";
import { leastSquares } from "leeway/learners";
import { load, save } from "leeway/store";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../support/check-contract.js";
import { byRow, checkMethod, inInterval } from "../support/check-method.js";
import { byArgument, byRanks, bySimulation } from "../support/guarantees.js";
import { mean, seeded, times } from "../support/random.js";

function streamUsage(calibrate) {
  return {
    draw(random) {
      const prediction = random.normal();
      return { prediction, y: prediction + random.normal() };
    },
    input: (rows) => ({ actual: rows.map(({ y }) => y), prediction: rows.map(({ prediction }) => prediction) }),
    query: (rows) => ({ prediction: rows.map(({ prediction }) => prediction) }),
    fit: (data, { seed: _, ...options }) => calibrate(data, options),
    predict(stream, outputs) {
      const { lower, upper } = stream.predict(outputs);
      return byRow({ lower, upper });
    },
  };
}

checkMethod("intervals/rolling", streamUsage(calibrateRolling), byRanks(inInterval));

checkMethod(
  "intervals/adaptive",
  streamUsage(calibrateAdaptive),
  byArgument("asymptotic", "keeps the bound of Gibbs and Candès on sequences that are far from exchangeable", () => {
    const random = seeded(1);
    for (const outcome of [(t) => t, (t) => 1 / (t + 1), (t) => 10 ** (Math.floor(t / 150) % 3) * random.normal()]) {
      const stream = calibrateAdaptive({ actual: [1], prediction: [0] }, { level: 0.9, step: 0.05, window: 50 });
      let covered = 0;
      for (let t = 0; t < 1500; t++) {
        const [y, { lower, upper }] = [outcome(t), stream.predict({ prediction: [0] })];
        covered += Number(lower[0] <= y && y <= upper[0]);
        stream.update({ actual: [y], prediction: [0] });
      }
      expect(stream.record).toEqual({ hits: covered, misses: 1500 - covered });
      expect(Math.abs(covered / 1500 - 0.9)).toBeLessThanOrEqual(0.95 / (0.05 * 1500));
    }
  }),
);

checkMethod(
  "intervals/enbpi",
  {
    draw(random) {
      const x = random.normal();
      return { x: [x], y: 2 * x - Math.log(random.uniform()) };
    },
    input: (rows) => ({ x: rows.map(({ x }) => x), y: rows.map(({ y }) => y) }),
    query: (rows) => rows.map(({ x }) => x),
    fit: ({ x, y }, options) => fitEnbpi(x, y, { learner: leastSquares(), members: 10, ...options }),
    predict: (model, x) => byRow(model.predict(x)),
  },
  bySimulation(inInterval),
);

checkMethod(
  "decision/drift-alarm",
  {
    draw: (random) => random.normal(),
    input: (score) => ({ score }),
    query: (score) => ({ score }),
    fit(data, { level: _, ...options }) {
      // An alarm starts without data and takes infinite scores, so no memory and NaN stand for the bad inputs.
      const alarm = driftAlarm({ ...options, memory: data.score.length * 2 });
      alarm.update({ score: data.score.map((score) => (score === Infinity ? Number.NaN : score)) });
      return alarm;
    },
    predict: (alarm, { score }) =>
      score.map((value) => load(save(alarm)).update({ score: [value === Infinity ? Number.NaN : value] })),
  },
  byArgument("finite-sample", "rings no more often than its rate, with ties and a memory that runs out", () => {
    const random = seeded(2);
    const rang = times(300, (seed) => {
      const alarm = driftAlarm({ falseAlarmRate: 0.2, jumpRates: [0.01], memory: 70, seed });
      return Number(alarm.update({ score: times(200, () => random.below(4)) }).hasRung);
    });
    expect(mean(rang)).toBeLessThanOrEqual(0.2);
    expect(mean(rang)).toBeGreaterThan(0);
  }),
);

describe("a rolling window", () => {
  it("agrees with sorting the latest scores at every step, ties included", () => {
    const random = seeded(3);
    for (const window of [1, 7, 40]) {
      const [seen, rolling] = [[5], calibrateRolling({ score: [5] }, { window, level: 0.75 })];
      for (let t = 0; t < 200; t++) {
        const [score, latest] = [random.below(20), seen.slice(-window).sort((a, b) => a - b)];
        expect(rolling.threshold).toBe(latest[Math.ceil((latest.length + 1) * 0.75) - 1] ?? Infinity);
        const pValue = (1 + latest.filter((known) => known >= score).length) / (latest.length + 1);
        expect(rolling.pValues({ score: [score] })[0]).toBe(pValue);
        rolling.update({ score: [score] });
        seen.push(score);
      }
    }
  });

  it("stays shallow on rising scores, which would overflow the stack in an unbalanced tree", () => {
    const rolling = calibrateRolling({ score: times(50_000, (i) => i) }, { window: 50_000, level: 0.5 });
    rolling.update({ score: times(10_000, (i) => 50_000 + i) });
    expect(rolling.threshold).toBe(35_000);
  });

  it("widens bands in units of the scale, and is unchanged by an update that it refuses", () => {
    const rows = { actual: [3, 5, 7], lower: [0, 0, 0], upper: [1, 1, 1], scale: [2, 2, 2] };
    const rolling = calibrateRolling(rows, { level: 0.5 });
    expectRefusal(() => rolling.update({ ...rows, actual: [9, 9, Number.NaN] }), "actual[2]");
    expectRefusal(() => rolling.update({ ...rows, scale: undefined }), "scale");
    const { lower, upper } = rolling.predict({ lower: [10], upper: [12], scale: [3] });
    expect([lower[0], upper[0], rolling.rows]).toEqual([expect.closeTo(4, 12), expect.closeTo(18, 12), 3]);
  });
});

describe("the adaptive level is never clipped", () => {
  const start = () =>
    calibrateAdaptive({ actual: times(19, (i) => i + 1), prediction: times(19, () => 0) }, { step: 0.2 });

  it("falls to 0.88 after a hit, and rises to 1.08 after a miss, where the answer is the whole line", () => {
    const [hit, missed] = [start(), start()];
    hit.update({ actual: [1], prediction: [0] });
    missed.update({ actual: [99], prediction: [0] });
    expect([hit.workingLevel, missed.workingLevel]).toEqual([expect.closeTo(0.88, 12), expect.closeTo(1.08, 12)]);
    const { lower, upper, warnings } = missed.predict({ prediction: [0] });
    expect([lower[0], upper[0], warnings[0].code]).toEqual([-Infinity, Infinity, "level-out-of-range"]);
    missed.update({ actual: [999], prediction: [0] });
    expect(missed.workingLevel).toBeCloseTo(1.06, 12);
  });

  it("gives an empty interval at or below 0, which any outcome misses", () => {
    const stream = start();
    stream.update({ actual: times(50, () => 0), prediction: times(50, () => 0), threshold: 18 });
    expect(stream.workingLevel).toBeCloseTo(-0.1, 12);
    const { lower, upper } = stream.predict({ prediction: [0] });
    expect(lower[0]).toBeGreaterThan(upper[0]);
    stream.update({ actual: [0], prediction: [0] });
    expect(stream.record).toEqual({ hits: 50, misses: 1 });
  });

  it("judges a late outcome on the interval that was issued for it", () => {
    const stream = start();
    const { threshold } = stream.predict({ prediction: [0, 0] });
    stream.update({ actual: [99], prediction: [0], threshold });
    stream.update({ actual: [50], prediction: [0], threshold: [threshold] });
    expect(stream.record).toEqual({ hits: 0, misses: 2 });
  });
});

describe("EnbPI", () => {
  // The rows' leave-one-out predictors are member 0, member 1 and their mean; the last row has none.
  const outputs = {
    actual: [1, 4, 9, 0],
    predictions: times(4, () => [0, 2]),
    inBag: [
      [0, 1],
      [2, 0],
      [0, 0],
      [1, 1],
    ],
  };

  it("matches a hand computation, and slides its window", () => {
    const enbpi = calibrateEnbpi(outputs, { level: 0.5 });
    expect(byRow(enbpi.predict({ predictions: [[10, 20]] }))).toEqual([{ prediction: 15, lower: 16, upper: 23 }]);
    enbpi.update({ actual: [20], predictions: [[10, 20]] });
    expect(byRow(enbpi.predict({ predictions: [[0, 0]] }))).toEqual([{ prediction: 0, lower: 2, upper: 8 }]);
  });

  it("finds the shortest interval under skewed errors", () => {
    const actual = [0, 1, 2, 3, 4, 10, 30];
    const data = { actual, predictions: actual.map(() => [0]), inBag: actual.map(() => [0]) };
    const ends = (shortest) => byRow(calibrateEnbpi(data, { level: 0.5, shortest }).predict({ predictions: [[0]] }))[0];
    expect([ends(false), ends(true)]).toMatchObject([
      { lower: 1, upper: 10 },
      { lower: 0, upper: 4 },
    ]);
  });
});

describe("the drift alarm", () => {
  it("is the Simple Jumper as published, on p-values within the ranks' bounds", () => {
    const score = times(200, seeded(4).normal);
    const { pValues, logEvidence } = driftAlarm({ jumpRates: [0.01] }).update({ score });
    let capitals = [1 / 3, 1 / 3, 1 / 3];
    pValues.forEach((p, t) => {
      expect(Math.floor(p * (t + 1))).toBe(score.slice(0, t).filter((earlier) => earlier > score[t]).length);
      capitals = capitals.map((own, e) => (0.99 * own + 0.01 * mean(capitals)) * (1 + (e - 1) * (p - 0.5)));
      expect(logEvidence[t]).toBeCloseTo(Math.log(3 * mean(capitals)), 10);
    });
  });

  it.each([1.5, -1.5])("rings soon after scores move by %d, even after a long calm", (shift) => {
    const [random, alarm] = [seeded(5), driftAlarm()];
    expect(alarm.update({ score: times(10_000, random.normal) }).hasRung).toBe(false);
    alarm.update({ score: times(150, () => shift + random.normal()) });
    expect(alarm.rangAt).toBeGreaterThan(10_000);
  });
});

it("carries on identically after being saved in mid-stream", () => {
  const score = times(1200, seeded(6).normal);
  const bagged = { actual: [1, 2], predictions: [[0], [0]], inBag: [[0], [0]] };
  const asScores = (part) => ({ score: part });
  for (const [start, asRows, read] of [
    [() => calibrateRolling({ score: [0] }, { window: 64 }), asScores, (stream) => stream.threshold],
    [() => calibrateAdaptive({ score: [0] }, { window: 64 }), asScores, (stream) => stream.threshold],
    [() => driftAlarm({ memory: 64 }), asScores, (alarm) => alarm.logEvidence],
    [
      () => calibrateEnbpi(bagged, { window: 64 }),
      (part) => ({ actual: part, predictions: part.map(() => [0]) }),
      (enbpi) => enbpi.predict({ predictions: [[0]] }),
    ],
  ]) {
    let [whole, resumed] = [start(), start()];
    whole.update(asRows(score));
    for (const [from, to] of [
      [0, 20],
      [20, 700],
      [700, 1200],
    ]) {
      resumed.update(asRows(score.slice(from, to)));
      resumed = load(save(resumed));
    }
    expect(read(resumed)).toEqual(read(whole));
    expect(save(resumed)).toEqual(save(whole));
  }
});

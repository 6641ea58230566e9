import { calibrateIntervals, conformalQuantile } from "leeway";
import { learnThenTest } from "leeway/conformal";
import { describe, expect, it } from "vitest";
import { seeded, times } from "../../../../test/support/random.js";

const random = seeded(1);

describe("the threshold of many scores", () => {
  const count = 40_001;
  const patterns = {
    normal: () => random.normal(),
    tied: (i) => i % 3,
    "in step with the sample": (i) => i % 35,
    "partly infinite": (i) => (i % 4 === 0 ? Infinity : -i),
  };

  it.each(Object.entries(patterns))("equals that of sorting when they are %s", (_, score) => {
    const scores = times(count, score);
    const sorted = Float64Array.from(scores).sort();
    for (const level of [1e-9, 0.3, 0.9, 0.99996, 0.99999]) {
      const expected = sorted[Math.ceil((count + 1) * level) - 1] ?? Infinity;
      expect(conformalQuantile(scores, level)).toBe(expected);
      expect(conformalQuantile(Float64Array.from(scores), level)).toBe(expected);
    }
  });

  it.each([0, 20_001, count - 1])("refuses a bad score at %i", (place) => {
    const spoilt = (bad) => times(count, (i) => (i === place ? bad : i));
    for (const scores of [spoilt(null), spoilt("1"), Float64Array.from(spoilt(Number.NaN))]) {
      expect(() => conformalQuantile(scores)).toThrow(`scores[${place}]`);
    }
  });
});

describe("intervals for many rows", () => {
  const labels = [0, 1, 255, 256, "a"];
  const known = { actual: times(500, random.normal), prediction: times(500, () => 0) };
  const intervals = calibrateIntervals({ ...known, group: times(500, (i) => labels[i % 5]) }, { score: "signed" });
  const prediction = Float64Array.from(times(20_001, random.normal));
  const group = times(prediction.length, (i) => labels[i % (i < 12_000 ? 3 : 5)]);

  it("equal those of each row alone", () => {
    const { lower, upper, warnings } = intervals.predict({ prediction, group });
    for (let i = 0; i < prediction.length; i += 16) {
      const alone = intervals.predict({ prediction: [prediction[i]], group: [group[i]] });
      expect([lower[i], upper[i]]).toEqual([alone.lower[0], alone.upper[0]]);
    }
    expect(warnings).toEqual([]);
  });

  it("name the row of a bad prediction, a bad group or an unseen one", () => {
    const change = (values, bad) => values.map((value, i) => (i === 9001 ? bad : value));
    for (const bad of [Number.NaN, Infinity, -Infinity]) {
      expect(() => intervals.predict({ prediction: change(prediction, bad), group })).toThrow("prediction[9001]");
    }
    expect(() => intervals.predict({ prediction, group: change(group, null) })).toThrow("group[9001]");
    expect(intervals.predict({ prediction, group: change(group, 7) }).warnings[0].message).toContain("group[9001]");
  });
});

it("sums many rows of losses, and names the row of a stray one", () => {
  const loss = { data: new Float64Array(90_000).map((_, i) => (i % 3) / 4), rows: 30_000, columns: 3 };
  expect([...learnThenTest({ thresholds: [1, 2, 3], loss }).risks]).toEqual([0, 0.25, 0.5]);
  loss.data[89_999] = Infinity;
  expect(() => learnThenTest({ thresholds: [1, 2, 3], loss })).toThrow("loss[29999][2]");
});

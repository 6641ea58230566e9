import { calibrateIntervals, calibrateSets, calibrateTable, fitIntervals } from "leeway";
import { load, save } from "leeway/store";
import { describe, expect, it } from "vitest";

describe("dates as features", () => {
  const days = Array.from({ length: 400 }, (_, i) => new Date(Date.UTC(2024, 0, 1 + i)));
  const rows = days.map((day) => ({ day, sales: day.getUTCDay() === 6 ? 100 : 10 }));

  it("learns a weekly pattern that holds for later dates, as Date or as ISO text", () => {
    const model = load(save(fitIntervals(rows, { target: "sales", method: "split" })));
    expect(model.columns).toEqual([{ name: "day", type: "date" }]);
    // A Saturday and a Monday.
    const { prediction } = model.predict([{ day: new Date("2026-01-03") }, { day: "2026-01-05T00:00:00.000Z" }]);
    expect([...prediction].map((value) => Math.round(value / 10))).toEqual([10, 1]);
    expect(() => model.predict([{ day: "soon" }])).toThrow('Column "day" of row 1 is "soon", not a valid date');
  });

  it("gives time, and only the parts that vary", () => {
    const widths = [];
    const learner = {
      fit(x) {
        widths.push(x.columns);
        return { predict: (fresh) => new Float64Array(fresh.rows) };
      },
    };
    for (const step of [7 * 24, 24, 25]) {
      const dated = days.map((_, i) => ({ day: new Date(i * step * 3_600_000), y: i }));
      fitIntervals(dated, { target: "y", method: "split", learner });
    }
    expect(widths).toEqual([2, 3, 4]);
  });
});

describe("calibrateTable", () => {
  const rows = Array.from({ length: 60 }, (_, i) => {
    const p = ((i * 37) % 59) / 59;
    return {
      y: 5 * Math.sin(i),
      lo: -p,
      hi: p + 1,
      s: 1 + (i % 3),
      w: 1 + (i % 2),
      g: i < 30 ? "a" : "b",
      p,
      label: i % 5 < 5 * p ? 1 : 0,
    };
  });
  const pick = (name) => rows.map((row) => row[name]);

  it("agrees with calibrateIntervals after saving, and leaves out rows without an outcome", () => {
    const columns = { actual: "y", lower: "lo", upper: "hi", scale: "s", weight: "w", group: "g" };
    const model = load(save(calibrateTable([{ ...rows[0], y: null }, ...rows], columns, { level: 0.8 })));
    const { actual, ...outputs } = Object.fromEntries(
      Object.entries(columns).map(([role, name]) => [role, pick(name)]),
    );
    expect(model.predict(rows)).toMatchObject(
      calibrateIntervals({ actual, ...outputs }, { level: 0.8 }).predict(outputs),
    );
    expect(model.predict(rows).prediction[7]).toBeCloseTo(0.5);
    expect(model.warnings.map(({ code }) => code)).toEqual(["missing-target"]);
    expect(() => model.predict([{ ...rows[0], hi: null }])).toThrow('Column "hi" of row 1 needs a value');
  });

  it("agrees with calibrateSets for one column of two classes", () => {
    const model = calibrateTable(rows, { actual: "label", probabilities: ["p"], classes: [0, 1] }, { score: "aps" });
    const probabilities = pick("p").map((p) => [1 - p, p]);
    const direct = calibrateSets({ actual: pick("label"), probabilities, classes: [0, 1] }, { score: "aps" });
    expect(load(save(model)).predict(rows).set).toEqual([...direct.predict({ probabilities })]);
  });

  it.each([
    [{ actual: "y" }, "Give either prediction"],
    [{ actual: "y", prediction: "y" }, "two purposes"],
    [{ actual: "y", prediction: "lo", probabilities: ["p", "s"] }, "not of both"],
    [{ actual: "label", probabilities: ["p"] }, "two classes for a single column"],
    [{ actual: "g", probabilities: ["p"], classes: [0, 1] }, 'row 1 is "a", which is not among'],
  ])("refuses %j", (columns, message) => expect(() => calibrateTable(rows, columns)).toThrow(message));
});

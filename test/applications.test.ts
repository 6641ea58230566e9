/** Runs the worked applications in examples/, whose simulated data have known answers. */

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeEach, expect, it, vi } from "vitest";
import { main as nowcast } from "../examples/nowcasting.mjs";
import { main as redshifts } from "../examples/photometric-redshifts.mjs";
import { dayOfYear, drawDurations, duration, main as project, workableShares } from "../examples/project-duration.mjs";
import { main as control } from "../examples/synthetic-control.mjs";
import { mean, seeded, times } from "./support/random.js";

const folder = mkdtempSync(join(tmpdir(), "leeway-"));
afterAll(() => rmSync(folder, { recursive: true }));
beforeEach(() => void vi.spyOn(console, "log").mockImplementation(() => {}));
afterEach(() => void vi.restoreAllMocks());

function file(name, lines) {
  writeFileSync(join(folder, name), lines.join("\n"));
  return join(folder, name);
}

async function simulated(main) {
  const result = await main();
  expect(vi.mocked(console.log).mock.calls[0][0]).toMatch(/simulated/);
  expect(vi.mocked(console.log).mock.calls.join()).not.toMatch(/NaN|undefined|Infinity/);
  return result;
}

it("finds redshifts that beat the marginal density, whose PIT values look fine all the same", async () => {
  const { trainZ, FlexZBoost } = await simulated(redshifts);
  // The triangular density on [0, 2] has a squared norm of 2 / 3. Estimating 34 terms from 1,050 rows adds
  // 34 / 1050 / 2, and the loss of 450 test rows has a standard error of 2 / sqrt(18 * 450).
  expect(Math.abs(trainZ.loss + 2 / 3 - 34 / 2100)).toBeLessThan(3 * (2 / Math.sqrt(18 * 450)));
  expect(trainZ.pitDistance).toBeLessThan(0.08);
  expect(FlexZBoost.loss).toBeLessThan(2 * trainZ.loss);
});

it("nowcasts the last week, of which a fifth has been reported", async () => {
  const { reported, bands } = (await simulated(nowcast)).get("A");
  for (const { lower, upper } of Object.values(bands)) {
    expect(Math.abs((lower[3] + upper[3]) / 2 / (5 * reported[3]) - 1)).toBeLessThan(0.15);
  }
});

it("recovers an intervention's effect, also from a file", async () => {
  expect(Math.abs((await simulated(control)).reduction - 0.6)).toBeLessThan(0.02);
  const days = times(50, (day) => `${2 * (day + 10) - (day < 45 ? 0 : 7)},${Number(day >= 45)},${day + 10}`);
  expect((await control(file("days.csv", ["treated,after,control", ...days]))).total).toBeCloseTo(-35, 6);
});

it("chooses a seasonal model for a project, which takes longer in the wet season", async () => {
  const { best, median } = await simulated(project);
  expect(best.reach).toBeLessThan(182);
  expect(median[0]).toBeGreaterThan(median[1] + 10);
});

it("reads a project's weather and schedule from files", async () => {
  const days = times(800, (day) => `here,0,${new Date(Date.UTC(2019, 0, 1 + day)).toISOString().slice(0, 10)},0`);
  const schedule = [JSON.stringify([{ name: "a", days: 4, after: [], limits: { rain: 1 } }])];
  const { median } = await project(file("dry.csv", ["station,distance,date,rain", ...days]), file("a.json", schedule));
  expect([...median]).toEqual([4, 4]);
});

it("gives one task a negative binomial duration, and two in a row the mean of the exact recursion", () => {
  const task = (name, days, after = []) => ({ name, days, after });
  const draws = drawDurations([task("a", 10)], [times(365, () => 0.4)], 0, 5000, seeded(1));
  expect(Math.abs(mean(draws) - 10 / 0.4)).toBeLessThan(0.3);
  expect(Math.abs(mean(draws.map((days) => (days - 25) ** 2)) - (10 * 0.6) / 0.4 ** 2)).toBeLessThan(3);

  const shares = [times(365, (day) => (day % 3 ? 0.9 : 0.2)), times(365, (day) => 0.3 + (day % 2) / 2)];
  const toGo = times(7, () => times(201, () => 0));
  for (let done = 5; done >= 0; done--) {
    for (let day = 199; day >= 0; day--) {
      const share = shares[Number(done >= 4)][day];
      toGo[done][day] = 1 + share * toGo[done + 1][day + 1] + (1 - share) * toGo[done][day + 1];
    }
  }
  const both = drawDurations([task("b", 2, ["a"]), task("a", 4)], shares.toReversed(), 0, 5000, seeded(2));
  expect(Math.abs(mean(both) - toGo[0][0])).toBeLessThan(0.1);
  expect(duration([task("a", 1)], () => false)).toBe(Infinity);
});

it("treats the year as a circle of 365 days", () => {
  expect([Date.UTC(2020, 1, 29), Date.UTC(2020, 2, 1), Date.UTC(2020, 11, 31)].map(dayOfYear)).toEqual([59, 59, 364]);
  const weather = times(365, (day) => ({ time: Date.UTC(2001, 0, 1 + day), rain: day === 364 ? 9 : 0 }));
  expect([...workableShares({ limits: { rain: 1 } }, weather, 1).slice(0, 2)]).toEqual([2 / 3, 1]);
});

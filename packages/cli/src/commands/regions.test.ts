import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { evaluate, fitRegions } from "leeway";
import { ridge } from "leeway/learners";
import { readTable, writeCsv } from "leeway/table";
import { afterAll, expect, it } from "vitest";
import { leeway } from "../../../../test/support/cli.js";
import { seeded, times } from "../../../../test/support/random.js";

const folder = mkdtempSync(join(tmpdir(), "leeway-regions-"));
afterAll(() => rmSync(folder, { recursive: true }));

const random = seeded(1);
const rows = times(100, random.normal).map((x) => ({ x, a: x + random.normal(), b: 50 * random.normal() }));
const stdin = writeCsv([["x", "a", "b"], ...rows.map(Object.values)]);
const flags = ["-", "--target", "a,b", "--learner", "ridge"];
const options = { target: ["a", "b"], learner: ridge() };

it("writes the library's box as three columns for each target", async () => {
  const model = join(folder, "model");
  expect((await leeway(["fit", ...flags, "--out", model], { stdin })).stdout).toMatch(/regions for a, b/);
  const written = await readTable((await leeway(["predict", model, "-"], { stdin: "x\n0.5\n" })).stdout);
  const { prediction, lower, upper } = fitRegions(rows, options).predict([{ x: 0.5 }]);
  const cells = ["a", "b"].flatMap((name, k) =>
    Object.entries({ prediction, lower, upper }).map(([field, values]) => [`${name}_${field}`, values[0][k]]),
  );
  expect(Object.entries(written.rows[0])).toEqual([["x", 0.5], ...cells]);
});

it("evaluates joint coverage and mean log volume", async () => {
  const { stdout } = await leeway(["evaluate", ...flags, "--folds", "2", "--json"], { stdin });
  const { coverage, meanLogVolume } = evaluate(rows, { ...options, folds: 2 });
  expect(JSON.parse(stdout)).toMatchObject({ task: "regions", method: "box", coverage, meanLogVolume });
});

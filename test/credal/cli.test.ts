import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { leeway } from "../support/cli.js";
import { times } from "../support/random.js";

const folder = mkdtempSync(join(tmpdir(), "leeway-credal-"));
afterAll(() => rmSync(folder, { recursive: true }));
const [data, fresh, model] = ["data.csv", "fresh.csv", "model.leeway"].map((name) => join(folder, name));
writeFileSync(
  data,
  `id,kind,grade\n${times(36, (i) => `${i},${["u,low", "u,low", "u,low", "u,low", "v,mid", "w,high"][i % 6]}\n`).join("")}`,
);
writeFileSync(fresh, "id,kind\n1,\n");

async function predictedSet(...flags: string[]) {
  const fitted = await leeway(["fit", data, "--target", "grade", "--ignore", "id", "--out", model, ...flags]);
  expect(fitted.code, fitted.stderr).toBe(0);
  const { stdout } = await leeway(["predict", model, fresh]);
  return JSON.parse(stdout.slice(stdout.indexOf("["), stdout.lastIndexOf("]") + 1).replaceAll('""', '"'));
}

it("takes gaps to be at random unless a flag names their column", async () => {
  expect(await predictedSet("--method", "ncc")).toEqual(["low"]);
  expect(await predictedSet("--method", "ncc", "--not-at-random", "kind")).toEqual(["high", "low", "mid"]);
  expect(await predictedSet("--method", "ncc", "--not-at-random")).toEqual(["high", "low", "mid"]);
});

it("takes the order of ordinal classes as a flag", async () => {
  const flags = ["--method", "credal-forest", "--imprecision", "ordinal-npi", "--classes", "low,mid,high"];
  expect(await predictedSet(...flags)).toEqual(["low"]);
});

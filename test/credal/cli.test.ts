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

it("reads a JSON array in a cell as the values that it might have", async () => {
  const listed = join(folder, "listed.csv");
  writeFileSync(listed, `kind,grade\n${"u,low\nv,mid\nw,high\n".repeat(12)}"[""u"",""v""]",low\n`);
  expect((await leeway(["fit", listed, "--target", "grade", "--method", "ncc", "--out", model])).code).toBe(0);
  const { stdout, stderr } = await leeway(["predict", model, "-"], {
    stdin: 'id,kind\n1,w\n2,"[""w""]"\n3,"[""u"",""w""]"\n',
  });
  const sets = stdout
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.slice(line.lastIndexOf("[")).match(/\w+/g));
  expect([sets[0], sets[1], stderr]).toEqual([["high"], ["high"], ""]);
  expect(sets[2]).toEqual(expect.arrayContaining(["high", "low"]));
});

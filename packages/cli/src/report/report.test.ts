import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseHTML } from "linkedom/worker";
import { afterAll, describe, expect, it } from "vitest";
import { leeway } from "../../../../test/support/cli.js";
import { chanceOfAtMost } from "./slices.js";

const folder = mkdtempSync(join(tmpdir(), "leeway-report-"));
afterAll(() => rmSync(folder, { recursive: true }));

const csv = (names, rows, cells) =>
  [names, ...Array.from({ length: rows }, (_, i) => cells(i))]
    .map((line) => line.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(","))
    .join("\n");
// One row in six is twenty times as noisy, so intervals of one width must miss mostly there.
const noisy = csv(["x", "site", "y"], 600, (i) => [
  i % 7,
  i % 6 ? "calm" : "wild",
  (i % 7) + Math.sin(i * i) * (i % 6 ? 1 : 20),
]);
const evaluate = (args, stdin = noisy) => leeway(["evaluate", "-", "--folds", "2", ...args], { stdin });
const RIDGE = ["--target", "y", "--learner", "ridge"];

async function report(args, stdin = noisy) {
  const { code, stdout, stderr } = await evaluate([...args, "--report", "-"], stdin);
  expect(code, stderr).toBe(0);
  const { document } = parseHTML(stdout);
  const text = (selector) => document.querySelector(selector).textContent.replace(/\s+/g, " ");
  expect(text("main")).not.toMatch(/NaN|undefined|\[object/);
  return { stdout, document, text };
}

describe("--report", () => {
  it("states the figures of --json, and finds the rows that are missed", async () => {
    const file = join(folder, "report.html");
    const args = [...RIDGE, "--method", "split", "--by", "site"];
    const { coverage, groups } = JSON.parse((await evaluate([...args, "--json", "--report", file])).stdout);
    const { stdout, text } = await report(args);
    expect(readFileSync(file, "utf8")).toBe(stdout);
    expect(text("#coverage")).toContain(`${Math.round(600 * coverage)} of 600 rows`);
    const wild = groups.find(({ group }) => group === "wild");
    expect(text("#failures li")).toBe(`site: wild, with ${(100 * wild.coverage).toFixed(1)}% of 100 rows covered`);
    expect(text("#guarantee")).toContain("exchangeable");
  });

  it("finds no weak spot where the noise is the same for all rows", async () => {
    const even = csv(["x", "site", "y"], 600, (i) => [i % 7, i % 6 ? "calm" : "wild", Math.sin(i * i)]);
    expect((await report([...RIDGE, "--method", "split"], even)).text("#failures")).toContain("No clear weak spot");
  });

  it("explains unbounded intervals", async () => {
    const { text } = await report(
      [...RIDGE, "--method", "split"],
      csv(["x", "y"], 8, (i) => [i, i + Math.sin(i)]),
    );
    expect(text("#size")).toContain("unbounded");
    expect(text("#guarantee")).toContain("Warnings");
  });

  it("holds a credal method to no level", async () => {
    const { document } = await report(["--target", "site", "--method", "lac,credal-tree"]);
    const [conformal, credal] = [...document.querySelectorAll("#coverage .card")].map((card) => card.textContent);
    expect(conformal).toContain("90.0% asked for");
    expect(credal).toContain("promises no particular level");
  });

  const names = ["</title><script>a()</script>", '"><img src=x onerror=b()>', "<!--&lt;</svg><iframe>", "__proto__"];
  const labels = ["</td><script>c()</script>", "'><img src=y>", "constructor"];
  const hostile = csv(names, 150, (i) => [
    i + 9 * Math.sin(i),
    (i % 9) + Math.cos(i),
    labels[i % 3],
    labels[(i >> 1) % 3],
  ]);
  it.each([
    ["intervals", [names[0]], ["--learner", "ridge", "--method", "split"]],
    ["sets", [names[2]], []],
    ["regions", [names[0], names[1]], ["--learner", "ridge"]],
  ])("keeps users' text as text, and needs no other file, for %s", async (_, targets, more) => {
    const { stdout, document, text } = await report(
      ["--target", targets.join(), "--by", "__proto__", ...more],
      hostile,
    );
    expect(stdout).not.toMatch(/<(script|img|iframe|link|!--)|url\(/);
    expect([...document.querySelectorAll("[src], [onerror], [href]:not([href^='#'])")]).toEqual([]);
    for (const target of targets) expect(text("h1")).toContain(target);
    for (const label of labels) expect(text("#failures")).toContain(label);
  });

  it("refuses an output that it cannot or must not write", async () => {
    const data = join(folder, "data.csv");
    writeFileSync(data, noisy);
    expect((await leeway(["evaluate", data, "--target", "y", "--report", data])).stderr).toContain("it is an input");
    expect((await evaluate(["--target", "y", "--report", join(folder, "no", "r.html")])).code).toBe(2);
    expect((await evaluate(["--target", "y", "--report", "-", "--json"])).stderr).toContain("cannot both");
  });

  it("takes chances from the binomial distribution", () => {
    expect(chanceOfAtMost(2, 4, 0.5)).toBeCloseTo(11 / 16, 12);
    expect(chanceOfAtMost(9, 10, 0.9)).toBeCloseTo(1 - 0.9 ** 10, 12);
    // By symmetry, with terms that underflow at the start.
    expect(chanceOfAtMost(50_000, 100_001, 0.5)).toBeCloseTo(0.5, 6);
  });
});

describe("--method a,b", () => {
  it("gives each method the result that it has alone, and only its own flags", async () => {
    const json = async (...args) => JSON.parse((await evaluate(["--target", "site", "--json", ...args])).stdout);
    const alone = [await json("--method", "raps", "--penalty", "0.2"), await json("--method", "credal-tree")];
    expect(await json("--method", "raps,credal-tree", "--penalty", "0.2")).toEqual(alone);
  });

  it("prints a line for each method, and for each group and method", async () => {
    const { stdout } = await evaluate([...RIDGE, "--method", "split, cv-plus", "--by", "site"]);
    expect(stdout).toMatch(
      /^Method +Coverage +Mean width +Interval score +Guarantee\nsplit .*\ncv-plus .*finite-sample$/m,
    );
    expect(stdout).toMatch(/^wild +split +100 .*\nwild +cv-plus +100 /m);
  });

  it.each([
    [["split,split"], '"split" twice'],
    [["split,nope"], '"nope", which is not'],
    [["split,"], '"", which is not'],
    [["cqr,raps"], "cqr gives intervals, raps gives sets"],
    [["split,cqr", "--penalty", "1"], "does not take --penalty"],
  ])("refuses %j", async (args, message) => {
    expect(await evaluate(["--target", "y", "--method", ...args])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

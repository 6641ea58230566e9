import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { calibrateIntervals, evaluate, fit } from "leeway";
import { randomForestClassifier, ridge } from "leeway/learners";
import { save } from "leeway/store";
import { readTable, writeCsv } from "leeway/table";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { leeway } from "../../../../test/support/cli.js";
import { seeded } from "../../../../test/support/random.js";
import { drawClassificationRow, drawRegressionRow } from "../../../../test/support/tables.js";

const folder = mkdtempSync(join(tmpdir(), "leeway-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);
const toCsv = (rows) => writeCsv([Object.keys(rows[0]), ...rows.map(Object.values)]);
const file = (name, content) => {
  writeFileSync(at(name), content);
  return at(name);
};

const random = seeded(1);
const numbers = Array.from({ length: 200 }, () => drawRegressionRow(random));
const labels = Array.from({ length: 200 }, () => drawClassificationRow(random));
const [NUMBERS, LABELS, MODEL] = [file("numbers.csv", toCsv(numbers)), file("labels.csv", toCsv(labels)), at("model")];

async function succeed(args, options) {
  const result = await leeway(args, options);
  expect(result.code, result.stderr).toBe(0);
  return result;
}
const predicted = async (model, stdin) =>
  (await readTable((await succeed(["predict", model, "-"], { stdin })).stdout)).rows;

beforeAll(() => succeed(["fit", NUMBERS, "--target", "Y", "--learner", "ridge", "--level", "0.8", "--out", MODEL]));

describe("fit and predict", () => {
  const direct = () => fit(numbers, { target: "y", learner: ridge(), level: 0.8 });

  it("give the library's intervals", async () => {
    const { prediction, lower, upper } = direct().predict(numbers);
    const expected = numbers.map((row, i) => ({ ...row, prediction: prediction[i], lower: lower[i], upper: upper[i] }));
    expect(await predicted(MODEL, toCsv(numbers))).toEqual(expected);
  });

  it("give the library's sets, with a method's flags and a learner's options", async () => {
    const flags = [
      "--method",
      "raps",
      "--by-class",
      "--free-ranks",
      "2",
      "--seed",
      "3",
      "--learner",
      '{"name":"random-forest","trees":9}',
    ];
    const { stdout } = await succeed(["fit", LABELS, "--target", "y", ...flags, "--out", at("sets")]);
    expect(stdout).toMatch(/Guarantee +finite-sample.*each class/);
    const learner = randomForestClassifier({ trees: 9, seed: 3 });
    const { set } = fit(labels, { target: "y", method: "raps", byClass: true, freeRanks: 2, seed: 3, learner }).predict(
      labels,
    );
    expect((await predicted(at("sets"), toCsv(labels))).map((row) => JSON.parse(row.set))).toEqual(set);
  });

  it("match columns and labels loosely, and pass cells through", async () => {
    const stdin = "id;KIND ;Noise;size;Lower\n007; House;NA;1,50;=1+1\n008;igloo;-2;2;x\n";
    const { stdout, stderr } = await succeed(["predict", MODEL, "-"], { stdin });
    const { prediction, lower, upper } = direct().predict([{ size: 1.5, noise: null, kind: "house" }]);
    expect(stdout.split("\n").slice(0, 2)).toEqual([
      'id,"KIND ",Noise,size,input_Lower,prediction,lower,upper',
      `007," House",NA,"1,50",'=1+1,${prediction},${lower},${upper}`,
    ]);
    expect(stderr).toContain('"igloo"');
    expect((await succeed(["predict", MODEL, "-"], { stdin: "size,noise,kind" })).stdout).toBe(
      "size,noise,kind,prediction,lower,upper\n",
    );
  });

  it("leave the old file whole when a run fails", async () => {
    const out = file("old.csv", "old");
    const stdin = `size,noise,kind\n${"1,2,flat\n".repeat(80_000)}1,oops,flat\n`;
    const { code, stderr } = await leeway(["predict", MODEL, "-", "--out", out], { stdin });
    expect([code, readFileSync(out, "utf8")]).toEqual([2, "old"]);
    expect(stderr).toContain("row 80001");
    expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  }, 30_000);

  it("show progress only on a terminal", async () => {
    const args = ["fit", NUMBERS, "--target", "y", "--learner", "ridge", "--out", at("other")];
    expect((await succeed(args, { isTTY: true })).stderr).toContain("Fitting [");
    expect((await succeed(args)).stderr).toBe("");
  });
});

describe("evaluate", () => {
  const args = ["evaluate", NUMBERS, "--target", "y", "--learner", "ridge", "--folds", "3", "--by", "Kind"];

  it("prints the library's figures", async () => {
    const { heldOut: _, ...expected } = evaluate(numbers, { target: "y", learner: ridge(), folds: 3, by: "kind" });
    expect(JSON.parse((await succeed([...args, "--json"])).stdout)).toEqual(expected);
    const { stdout } = await succeed(args);
    expect(stdout).toMatch(
      new RegExp(`Guarantee +finite-sample[^]*Coverage +${(100 * expected.coverage).toFixed(1)}%[^]*barn`),
    );
  });

  it("treats coded classes as sets when asked, and otherwise suggests it", async () => {
    const coded = [
      "evaluate",
      file("coded.csv", toCsv(labels.map((row) => ({ ...row, y: row.y.length })))),
      "--target",
      "y",
      "--learner",
      "knn",
      "--json",
    ];
    expect((await succeed(coded)).stderr).toContain("--task sets");
    expect(JSON.parse((await succeed([...coded, "--task", "sets"])).stdout)).toMatchObject({
      task: "sets",
      u65: expect.any(Number),
    });
  });
});

describe("calibrate", () => {
  it("finds the outputs by name, and predict then uses them", async () => {
    // The errors are 1 to 19, so the 90% threshold is the 18th.
    const stdin = toCsv(Array.from({ length: 19 }, (_, i) => ({ note: "a", y_true: 101 + i, y_pred: 100 })));
    await succeed(["calibrate", "-", "--out", at("points")], { stdin });
    expect(await predicted(at("points"), "Y_PRED\n5")).toEqual([{ Y_PRED: 5, prediction: 5, lower: -13, upper: 23 }]);
  });

  it.each([
    ["p_cat,p_dog", []],
    ["Cat,Dog", []],
    ["a,b", ["--probabilities", "a,b", "--classes", "cat,dog"]],
    ["other,p_dog", ["--probabilities", "p_dog"]],
  ])("reads probabilities from %s", async (names, flags) => {
    const stdin = `label,${names}\n${"cat,0.7,0.3\ndog,0.4,0.6\n".repeat(10)}`;
    await succeed(["calibrate", "-", ...flags, "--out", at("classes")], { stdin });
    const rows = await predicted(at("classes"), `${names}\n0.2,0.8\n0.55,0.45`);
    expect(rows.map(({ prediction, set }) => `${prediction} ${set}`)).toEqual(['dog ["dog"]', "cat []"]);
  });
});

describe("bad input", () => {
  const fitting = (path, ...flags) => ["fit", path, "--target", "y", "--out", at("never"), ...flags];
  it.each([
    ["no such file", fitting(at("absent.csv"))],
    ["it is a folder", fitting(folder)],
    ["no rows", fitting(file("header.csv", "x,y\n"))],
    ["Set --date-order", fitting(file("dates.csv", "x,y\n01/02/2024,1\n"))],
    ['Did you mean "size"', fitting(NUMBERS, "--ignore", "sise")],
    ["does not take --by-class", fitting(NUMBERS, "--by-class")],
    ["must be one of", fitting(NUMBERS, "--learner", "oracle")],
    ["needs a learner of quantiles", fitting(NUMBERS, "--method", "cqr", "--learner", "ridge")],
    ["needs a learner of labels", fitting(LABELS, "--learner", "ridge")],
    ["an input of this command", fitting(NUMBERS, "--out", NUMBERS)],
    ["Cannot write", fitting(NUMBERS, "--out", at("absent/model"))],
    ['no column "noise"', ["predict", MODEL, file("narrow.csv", "size,kind\n1,flat")]],
    ["not a saved leeway model", ["predict", NUMBERS, NUMBERS]],
    [
      "not a model of a table",
      ["predict", file("arrays", save(calibrateIntervals({ actual: [1], prediction: [2] }))), NUMBERS],
    ],
    ["--prediction", ["calibrate", NUMBERS, "--out", at("never")]],
  ])("exits 2 with one line: %s", async (message, args) => {
    const { code, stdout, stderr } = await leeway(args);
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/^error: .*\n$/);
    expect(stderr).toContain(message);
  });
});

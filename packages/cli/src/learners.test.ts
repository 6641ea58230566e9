import { evaluate } from "leeway";
import { logistic, randomForest, randomForestClassifier, ridge } from "leeway/learners";
import { expect, it } from "vitest";
import { leeway } from "../../../test/support/cli.js";
import { times } from "../../../test/support/random.js";

const rows = times(60, (i) => ({ a: (i * 7) % 13, y: ((i * 7) % 13) + ((i * i) % 5), kind: i % 13 < 6 ? "p" : "q" }));
const stdin = `a,y,kind\n${rows.map((row) => Object.values(row).join()).join("\n")}\n`;
const run = (...flags: string[]) => leeway(["evaluate", "-", "--folds", "2", "--json", ...flags], { stdin });

it.each([
  ["y", "stacked", "ridge,random-forest", [ridge(), randomForest()]],
  ["y", "pcs", "ridge", [ridge()]],
  ["y", "pcs", '["ridge",{"name":"random-forest","trees":3}]', [ridge(), randomForest({ trees: 3 })]],
  ["kind", "stacked", "logistic,random-forest", [logistic(), randomForestClassifier()]],
])("learns %s by %s from --learners %s, as the library does", async (target, method, names, learners) => {
  const { stdout, stderr } = await run("--target", target, "--method", method, "--learners", names);
  const { coverage, meanWidth, meanSize } = evaluate(rows, { target, method, learners, folds: 2 });
  expect(JSON.parse(stdout), stderr).toMatchObject({ coverage, ...(meanWidth ? { meanWidth } : { meanSize }) });
});

it("lists the learners when one of several is unknown", async () => {
  const { code, stderr } = await run("--target", "y", "--learners", "ridge,forest");
  expect([code, stderr]).toEqual([2, expect.stringMatching(/--learners must be one of .*random-forest/)]);
});

it("takes a classifier for a propensity, though the target holds numbers", async () => {
  const gapped = rows.map(({ a, y }, i) => ({ a, y: i % 4 ? y : null }));
  const flags = ["--target", "y", "--method", "propensity-weighted", "--level", "0.5", "--folds", "2", "--json"];
  const learners = ["--learner", "ridge", "--propensity-learner", "logistic"];
  const { stdout, stderr } = await leeway(["evaluate", "-", ...flags, ...learners], { stdin: JSON.stringify(gapped) });
  const options = { target: "y", method: "propensity-weighted", level: 0.5, folds: 2 };
  const { coverage } = evaluate(gapped, { ...options, learner: ridge(), propensityLearner: logistic() });
  expect(JSON.parse(stdout), stderr).toMatchObject({ coverage });
});

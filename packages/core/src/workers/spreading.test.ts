import { fitIntervals } from "leeway";
import { fitEnbpi } from "leeway/conformal";
import { coupleChains, dempster } from "leeway/dempster";
import { credalNetwork } from "leeway/networks";
import { save } from "leeway/store";
import { builtIn } from "leeway/workers";
import { afterAll, describe, expect, it, vi } from "vitest";
import { drawRows } from "../../../../test/support/check-contract.js";
import { seeded, times } from "../../../../test/support/random.js";
import { drawRegressionRow } from "../../../../test/support/tables.js";
import { Threads } from "./pool.js";
import { Runner } from "./runner.js";

const threads = new Threads(3);
const pool = new Runner(threads);
afterAll(() => pool.close());

const execute = vi.spyOn(threads, "execute");

/** Checks that all three workers had a share, and that together they found what the direct call finds. */
async function expectSpread(job, direct, view = (result) => result) {
  expect(view(await job)).toEqual(view(direct));
  expect(new Set(execute.mock.calls.flatMap(([task]) => task.share?.part ?? [])).size).toBe(3);
  execute.mockClear();
}
const bytes = (model) => Buffer.from(save(model)).toString("base64");

describe.each([
  { method: "gibbs", draws: 2003 },
  { method: "gibbs", draws: 1001, chains: 7, scan: "random", solver: "linear-program" },
  { method: "gibbs-points", draws: 500, chains: 33, start: "random" },
])("Gibbs chains with %o", (options) => {
  const counts = { a: 7, b: 2, c: 8 };

  it("answer alike", async () => {
    const inference = dempster(counts, options);
    const assertions = ["a <= 0.3", "a + b > c", "a / b <= 3", "a + 2 * b - c < 0.2"];
    await expectSpread(pool.call(inference, "assess", assertions), inference.assess(assertions));
    await expectSpread(pool.call(inference, "ranges", "a - 2 * b"), inference.ranges("a - 2 * b"));
    await expectSpread(pool.call(inference, "polytopes", 400), inference.polytopes(400), (all) => all.map(bytes));
  });

  it("keep the same draws", async () => {
    const kept = { ...options, keep: true };
    await expectSpread(pool.run("dempster", counts, kept), dempster(counts, kept), bytes);
  });
});

it("couples the same pairs of chains", async () => {
  await expectSpread(pool.run("coupleChains", [3, 4, 2], { repeats: 50 }), coupleChains([3, 4, 2], { repeats: 50 }));
});

it("intersects the same cutsets, for one query or many", async () => {
  const random = seeded(1);
  const variables = times(12, (i) => {
    const parents = [i - 1, i - 3].filter((parent) => parent >= 0).map((parent) => `v${parent}`);
    const table = times(2 ** parents.length, () => 0.1 + 0.8 * random.uniform()).map((p) => ({
      probabilities: [p, 1 - p],
    }));
    return { name: `v${i}`, states: ["no", "yes"], parents, table };
  });
  const network = credalNetwork(variables).widen(0.05);
  for (const question of [{}, { query: ["v6"], evidence: { v11: "yes" } }, { evidence: { v8: "no" }, prune: false }]) {
    const options = { ...question, method: "ipe", cutsets: 20 };
    await expectSpread(pool.call(network, "marginals", options), network.marginals(options));
  }
});

const rows = drawRows({ draw: drawRegressionRow }, 80, 1);

it.each(["pcs", "clear"])("fits the same members for %s", async (method) => {
  const options = { target: "y", method, members: 4 };
  await expectSpread(pool.run("fitIntervals", rows, options), fitIntervals(rows, options), bytes);
});

it.each([
  ["deepEnsemble", { batchNorm: true, components: 2 }],
  ["deepEnsembleClassifier", {}],
  ["relativeLikelihoodEnsemble", { cut: 0.5, initialBias: 2 }],
  ["credalWrapper", {}],
  ["credalEnsembling", {}],
  ["credalDeepEnsemble", {}],
  ["credalBayesianEnsemble", {}],
])("trains the same networks for %s", async (name, options) => {
  const learner = builtIn(name, { members: 5, epochs: 4, hidden: [6], ...options });
  const data = [rows.map(({ size }) => [size]), rows.map(({ y }, i) => (name === "deepEnsemble" ? y : "abc"[i % 3]))];
  await expectSpread(pool.call(learner, "fit", ...data), learner.fit(...data), bytes);
});

it("fits the same members for EnbPI", async () => {
  const data = [rows.map(({ size }) => [size]), rows.map(({ y }) => y), { learner: builtIn("ridge") }];
  await expectSpread(pool.run("fitEnbpi", ...data), fitEnbpi(...data), bytes);
});

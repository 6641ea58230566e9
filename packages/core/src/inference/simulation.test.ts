import { flexCode, kernelDensity } from "leeway/density";
import { fitPosterior, parameterGrid, rejectionAbc, simulate } from "leeway/inference";
import { knn } from "leeway/learners";
import { describe, expect, it } from "vitest";
import { mean, times } from "../../../../test/support/random.js";

/** The mean of 20 draws of N(μ, 1), with a standard normal prior: the posterior is N(20 x / 21, 1 / 21). */
const gaussian = {
  prior: (random) => random.normal(),
  simulate: (rows, random) => rows.map(([center]) => center + random.normal() / Math.sqrt(20)),
};

describe("simulate", () => {
  it("calls a sync or async simulator in batches, and repeats itself", async () => {
    const sizes = [];
    const later = async (rows, random) => {
      sizes.push(rows.length);
      return gaussian.simulate(rows, random);
    };
    const options = { count: 25, batchSize: 10, seed: 3 };
    const first = await simulate({ ...gaussian, simulate: later }, options);
    expect(sizes).toEqual([10, 10, 5]);
    expect(await simulate(gaussian, options)).toEqual(first);
    expect(new Set(first.parameters.data).size).toBe(25);
    expect(await simulate(gaussian, { ...options, seed: 4 })).not.toEqual(first);
  });

  it("repeats given parameters", async () => {
    const parameters = parameterGrid(
      [
        [0, 1],
        [5, 7],
      ],
      { points: 2 },
    );
    const { data } = await simulate({ simulate: (rows) => rows.map(([a, b]) => a + b) }, { parameters, repeats: 2 });
    expect([...data.data]).toEqual([5, 7, 6, 8, 5, 7, 6, 8]);
  });

  it("names what is wrong with a simulator or a request", async () => {
    const run = (change, options = {}) => simulate({ ...gaussian, ...change }, { count: 3, ...options });
    await expect(run({ simulate: () => [1] })).rejects.toThrow("gave 1 row for 3");
    await expect(run({ simulate: () => [1, Number.NaN, 1] })).rejects.toThrow(/\[1\] must be a finite number/);
    await expect(run({ prior: undefined })).rejects.toThrow("prior()");
    await expect(run({}, { count: 2e9 })).rejects.toMatchObject({ code: "too-large" });
    await expect(run({}, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "cancelled" });
    expect(() => fitPosterior(run({}))).toThrow("Await it");
    expect(() => parameterGrid(times(9, () => [0, 1]))).toThrow("too fine");
  });
});

describe("rejectionAbc", () => {
  it("keeps exactly the nearest simulations, which follow the conjugate posterior", async () => {
    const near = await rejectionAbc(gaussian, [0.5], { count: 1000, acceptance: 0.02 });
    const all = await simulate(gaussian, { count: 50_000 });
    const bar = all.data.data.map((x) => Math.abs(x - 0.5)).sort()[999];
    expect(near.parameters.data).toEqual(all.parameters.data.filter((_, i) => Math.abs(all.data.data[i] - 0.5) <= bar));
    expect(Math.abs(mean(near.parameters.data) - 10 / 21)).toBeLessThan(0.021);
    expect(mean(near.parameters.data.map((center) => (center - 10 / 21) ** 2))).toBeCloseTo(1 / 21, 2);
  });

  it("matches counts exactly at tolerance 0, and stops at its limit", async () => {
    const coin = {
      prior: (random) => random.uniform(),
      simulate: (rows, random) => rows.map(([p]) => times(4, random.uniform).filter((u) => u < p).length),
    };
    const near = await rejectionAbc(coin, [3], { tolerance: 0 });
    // Beta(4, 2), and each count has prior probability 1 / 5.
    expect(Math.abs(mean(near.parameters.data) - 2 / 3)).toBeLessThan(0.017);
    expect(Math.abs(near.simulated - 5000)).toBeLessThan(430);
    expect((await rejectionAbc(coin, [3], { tolerance: 0, limit: 100 })).warnings).toHaveLength(1);
    await expect(rejectionAbc(coin, [9], { tolerance: 0, limit: 100 })).rejects.toThrow("None of 100");
    await expect(rejectionAbc(coin, [1, 2])).rejects.toThrow("observed has 2 values");
    await expect(rejectionAbc(coin, [1], { acceptance: 1e-9 })).rejects.toMatchObject({ code: "too-large" });
  });
});

describe("fitPosterior", () => {
  it("chooses by a loss that nears minus the true posterior's squared norm", async () => {
    const [train, validation] = await Promise.all([0, 1].map((seed) => simulate(gaussian, { count: 600, seed })));
    const model = fitPosterior(train, {
      learners: [flexCode({ learner: knn(), terms: 2 }), kernelDensity()],
      validation,
    });
    expect(model.chosen).toBe(1);
    expect(Math.abs(model.losses[1].mean + Math.sqrt(21 / (4 * Math.PI)))).toBeLessThan(0.15);
  });

  it("drops summaries that are noise", async () => {
    const noisy = (rows, random) => gaussian.simulate(rows, random).map((x) => [random.normal(), x, random.normal()]);
    const simulations = await simulate({ ...gaussian, simulate: noisy }, { count: 400 });
    const model = fitPosterior(simulations, { importanceThreshold: 0.2 });
    expect(model.summaries).toEqual([1]);
    expect(model.losses).toHaveLength(3);
    expect(Math.abs(model.distribution([[9, 0.5, 9]]).mean()[0] - 10 / 21)).toBeLessThan(0.1);
  });
});

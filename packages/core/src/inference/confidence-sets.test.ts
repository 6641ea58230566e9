import { gaussianDistribution } from "leeway/density";
import {
  bayesFactor,
  calibrateConfidenceSets,
  coverageDiagnostic,
  likelihoodRatio,
  parameterGrid,
  simulate,
  waldo,
} from "leeway/inference";
import { holdOut, leastSquares, neuralNetworkClassifier, randomForest } from "leeway/learners";
import { load, save } from "leeway/store";
import { describe, expect, it } from "vitest";
import { betaCdf } from "../../../../test/support/binomial.js";
import { mean, times } from "../../../../test/support/random.js";

const normal = {
  prior: (random) => random.normal(),
  simulate: (rows, random) => rows.map((row) => row.map((center) => center + random.normal())),
};
const flat = { ...normal, prior: (random) => 8 * random.uniform() - 4 };
const logRatio = ([x], [center]) => -((x - center) ** 2) / 2;
const grid = parameterGrid([[-4, 4]], { points: 161 });
const [training, wide] = await Promise.all([
  simulate(normal, { count: 4000 }),
  simulate(flat, { count: 8000, seed: 1 }),
]);

function expectNear(found, expected, tolerance) {
  for (const [i, value] of expected.entries()) expect(Math.abs(found[i] - value)).toBeLessThan(tolerance);
}

const ends = (set) => [set[0][0], set.at(-1)[0]];

describe("cutoffs", () => {
  it.each([{ method: "trust" }, { method: "trust++", trees: 20, leafSize: 500 }, { method: "quantile-regression" }])(
    "give x ± 1.645 for a normal mean by $method",
    (options) => {
      const sets = calibrateConfidenceSets(wide, { statistic: logRatio, ...options });
      expectNear([mean(sets.cutoffs(grid))], [-1.352772], 0.12);
      expectNear(ends(sets.predict([0.5], grid)[0]), [0.5 - 1.644854, 0.5 + 1.644854], 0.2);
    },
  );

  it.each([0, 1, 5])("take the vote that a plain leave-one-out search does, at the slope %i", (slope) => {
    const [parameters, data] = [wide.parameters.data.slice(0, 400), wide.data.data.slice(0, 400)];
    const statistic = ([x], [center]) => x + (slope - 1) * center;
    const values = data.map((x, i) => statistic([x], [parameters[i]]));
    const [grown, vote] = [{ trees: 10, leafSize: 15 }, [0.1, 0.3, 0.5, 0.9]];
    const { train, test } = holdOut(400, { share: 0.5 });
    const pick = (from, rows) => Array.from(rows, (row: number) => from[row]);
    const forest = randomForest(grown).fit(pick(parameters, train), pick(values, train));
    const ascending = [...test].sort((a, b) => values[a] - values[b]);
    const leaves = forest.leaves(pick(parameters, ascending)).data;
    const shared = (i, j) =>
      times(10, (tree) => leaves[10 * i + tree] === leaves[10 * j + tree]).filter(Boolean).length;
    const votes = times(200, (i) => times(200, (j) => (i === j ? 0 : shared(i, j))));
    const lossOf = (share) => (row, own) => {
      const near = times(200, (j) => j).filter((j) => row[j] >= Math.round(10 * share));
      const cutoff = near[Math.floor((near.length + 1) / 10) - 1] ?? -1;
      return own >= cutoff ? 0.1 * (own - cutoff) : 0.9 * (cutoff - own);
    };
    const losses = vote.map((share) => mean(votes.map(lossOf(share))));
    const best = vote[losses.indexOf(Math.min(...losses))];
    const calibrate = (vote) =>
      calibrateConfidenceSets({ parameters, data }, { statistic, method: "trust++", ...grown, vote });
    expect(calibrate(vote).vote).toBe(best);
    expect(calibrate(vote).cutoffs(grid)).toEqual(calibrate(best).cutoffs(grid));
  });

  it("are order statistics at conformal and binomial ranks, and split a grid three ways", () => {
    const ranked = (count) => ({ parameters: times(count, () => 0), data: times(count, (i) => i + 1) });
    const options = { statistic: (_, [value]) => value, method: "monte-carlo" };
    const onData = { ...options, statistic: ([x], [shift]) => x + shift };
    expect(calibrateConfidenceSets(ranked(30), { ...onData, level: 0.95 }).cutoffs([0])[0]).toBe(1);
    const few = calibrateConfidenceSets(ranked(8), options);
    expect([few.cutoffs([0])[0], few.warnings[0].code]).toEqual([-Infinity, "too-few-rows"]);

    const ranks = times(100, (i) => i + 1);
    const [{ inside, undecided, outside }] = calibrateConfidenceSets(ranked(100), onData).threeWay([0], ranks);
    expect([...outside, ...undecided, ...inside].flat()).toEqual(ranks);
    // The k-th of 100 lies below the 0.1 quantile with the probability that Beta(k, 101 - k) is below 0.1.
    const isBelow = (k) => betaCdf(k, 101 - k, 0.1);
    expect(undecided[0][0]).toBe(ranks.findLast((k) => isBelow(k) >= 0.975));
    expect(inside[0][0]).toBe(ranks.find((k) => isBelow(k) <= 0.025));
  });

  it.each(["trust", "quantile-regression"])(
    "keep everything if the statistic is often minus infinity, by %s",
    (method) => {
      const statistic = ([x], [center]) => (x > center ? -Infinity : x - center);
      const sets = calibrateConfidenceSets(training, { statistic, method });
      expect([sets.cutoffs([0])[0], sets.warnings[0].code]).toEqual([-Infinity, "too-few-rows"]);
    },
  );

  it("refuse what cannot work, and warn of simulations used twice", () => {
    const calibrate = (options) => calibrateConfidenceSets(training, { statistic: logRatio, ...options });
    expect(() => calibrate({ statistic: () => Number.NaN })).toThrow("statistic[0]");
    expect(() => calibrate({ trees: 5 })).toThrow("does not use trees");
    expect(() => calibrate({ nuisance: { columns: [0] } })).toThrow("no parameter of interest");
    expect(() => save(calibrate())).toThrow("your own code");
    const statistic = waldo(training, { learner: leastSquares() });
    expect(calibrate({ statistic }).warnings.map(({ code }) => code)).toEqual(["reused-simulations"]);
  });
});

describe("waldo", () => {
  // Under the standard normal prior the posterior is N(x / 2, 1 / 2), and Waldo is (x - 2θ)² / 2.
  const distribution = (x) => gaussianDistribution({ mean: x.data.map((v) => v / 2), deviation: Math.SQRT1_2 });
  const exact = waldo(training, { density: { fit: () => ({ distribution }) } });

  it("has noncentral chi-squared cutoffs", async () => {
    expectNear(exact.evaluate([1], [0, 2]), [-0.5, -4.5], 1e-12);
    const simulations = await simulate(normal, { parameters: [0, 3], repeats: 20_000, seed: 2 });
    const cutoffs = calibrateConfidenceSets(simulations, { statistic: exact, method: "monte-carlo" }).cutoffs([0, 3]);
    expectNear([cutoffs[0] / -1.352772, cutoffs[1] / -9.16584], [1, 1], 0.04);
  });

  it("gives small sets around the data, which cover where credible intervals do not", async () => {
    const sets = calibrateConfidenceSets(wide, { statistic: waldo(training, { learner: leastSquares() }) });
    // For x = 0, |x - 2θ| reaches its cutoff |θ| + 1.2816 near θ = ±1.28.
    const [set] = sets.predict([0], grid);
    expectNear([...ends(set), set.length * 0.05], [-1.28, 1.28, 2.56], 0.35);
    const fresh = await simulate(flat, { count: 6000, seed: 5 });
    const { parameters, data } = fresh;
    const credible = Array.from(data.data, (x, i) => Math.abs(parameters.data[i] - x / 2) < 1.644854 * Math.SQRT1_2);
    expectNear(coverageDiagnostic({ parameters, covered: credible }).predict([0, 3]), [0.98, 0.25], 0.08);
    const diagnostic = load(save(coverageDiagnostic({ parameters, covered: sets.contains(fresh) })));
    expectNear([...diagnostic.predict([0, 3]), diagnostic.overall.mean], [0.9, 0.9, 0.9], 0.07);
  });

  it("uses the covariance of several parameters", async () => {
    // With x = a + b + noise the posterior precision is [[2, 1], [1, 2]], around (x / 3, x / 3).
    const sum = {
      prior: (r) => [r.normal(), r.normal()],
      simulate: (rows, r) => rows.map(([a, b]) => a + b + r.normal()),
    };
    const statistic = waldo(await simulate(sum, { count: 20_000 }), { learner: leastSquares() });
    expectNear(
      statistic.evaluate(
        [0],
        [
          [1, 1],
          [1, -1],
        ],
      ),
      [-6, -2],
      0.4,
    );
  });
});

describe("odds", () => {
  // The exact probability that a pair is real: x given θ is N(θ, 1), and x alone is N(0, 2).
  const logOdds = (center, x) => Math.LN2 / 2 + logRatio([x], [center]) + x ** 2 / 4;
  const probabilities = ({ data, rows }) =>
    times(rows, (i) => [1, -1].map((sign) => 1 / (1 + Math.exp(sign * logOdds(data[2 * i], data[2 * i + 1])))));
  const learner = { fit: () => ({ classes: [0, 1], probabilities }) };

  it("add up in logs over observations", () => {
    const ratio = likelihoodRatio(training, { learner, grid });
    expectNear(
      ratio.evaluate(
        [
          [0, 1, 2],
          [0, 0, 0],
        ],
        [1, 2, -1, 0],
      ),
      [0, -1.5, -1.5, 0],
      1e-9,
    );
    const factor = bayesFactor(training, { learner, grid });
    // The likelihood of three observations integrates to sqrt(2π / 3) of its peak; the grid spans 8.05.
    expectNear(factor.evaluate([[0, 1, 2]], [1]), [Math.log(8.05 / Math.sqrt((2 * Math.PI) / 3))], 1e-5);
    expectNear(bayesFactor(training, { learner }).evaluate([1], [0.3]), [logOdds(0.3, 1)], 1e-9);
  });

  it("are learned from rows of several observations", async () => {
    const twice = {
      ...normal,
      simulate: (rows, r) => rows.map(([center]) => [center + r.normal(), center + r.normal()]),
    };
    const options = {
      observations: 2,
      learner: neuralNetworkClassifier({ hidden: [16], activation: "tanh", epochs: 60 }),
    };
    const ratio = likelihoodRatio(await simulate(twice, { count: 3000 }), options);
    expectNear(ratio.evaluate([0], [-1, 0, 1]), [-0.5, 0, -0.5], 0.2);
  });
});

describe("nuisance parameters", () => {
  // The first parameter is the noise's deviation, 1 or 2, and the second is the mean.
  const scaled = {
    prior: (random) => [1 + Number(random.uniform() < 0.5), random.normal()],
    simulate: (rows, random) => rows.map(([scale, center]) => center + scale * random.normal()),
  };
  const statistic = ([x], [center]) => -Math.abs(x - center);
  const nuisance = { columns: [0], statistic: "omit", values: [1, 2] };

  it("take the least cutoff, or the mean without a guarantee", async () => {
    const simulations = await simulate(scaled, { count: 8000 });
    const calibrate = (more) =>
      calibrateConfidenceSets(simulations, { statistic, leafSize: 1500, nuisance: { ...nuisance, ...more } });
    // The leaves are found whatever the values.
    expectNear(calibrate({ values: [1] }).cutoffs([0]), [-2 * 1.644854], 0.2);
    const averaged = calibrate({ cutoff: "mean" });
    expectNear(averaged.cutoffs([0]), [-1.5 * 1.644854], 0.2);
    expect(averaged.guarantee.kind).toBe("heuristic");
    const learned = waldo(simulations, { learner: leastSquares(), nuisance: [0] });
    const sets = load(save(calibrateConfidenceSets(simulations, { statistic: learned, nuisance: { columns: [0] } })));
    const noisy = await simulate(scaled, { parameters: [[2, 0.5]], repeats: 1000, seed: 8 });
    expect(mean(sets.contains(noisy).map(Number))).toBeGreaterThan(0.87);
  });

  it("are maximized or integrated out of a statistic", () => {
    const simulations = { parameters: times(9, () => [1, 3]), data: times(9, () => 0) };
    const cutoff = (how) =>
      calibrateConfidenceSets(simulations, {
        statistic: (_, [scale, center]) => Math.log(scale * center),
        method: "monte-carlo",
        nuisance: { ...nuisance, statistic: how },
      }).cutoffs([3])[0];
    expectNear([cutoff("maximize"), cutoff("integrate")], [Math.log(6), Math.log(4.5)], 1e-12);
  });
});

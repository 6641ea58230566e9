import { kernelDensity } from "leeway/density";
import { bayesFactor, calibrateConfidenceSets, fitPosterior, likelihoodRatio, waldo } from "leeway/inference";
import { gradientBoostingClassifier, leastSquares, quantileLinear } from "leeway/learners";
import { describe, expect } from "vitest";
import { checkContract, drawRows } from "../support/check-contract.js";
import { checkMethod } from "../support/check-method.js";
import { byArgument, byRanks, bySimulation } from "../support/guarantees.js";

const around = (theta, random) => ({ theta, x: theta + random.normal() });
const draw = (random) => around(random.normal(), random);
const input = (rows) => ({ parameters: rows.map(({ theta }) => theta), data: rows.map(({ x }) => x) });
const statistic = waldo(input(drawRows({ draw }, 200, 99)), { learner: leastSquares() });
const isCovered = (answer) => answer;

function sets(options, more = {}) {
  return {
    draw,
    rows: 300,
    input,
    query: input,
    fit: (simulations, common) => calibrateConfidenceSets(simulations, { statistic, ...options, ...common }),
    predict: (model, simulations) => model.contains(simulations),
    ...more,
  };
}

checkMethod("inference/trust", sets({ method: "trust", leafSize: 30 }), bySimulation(isCovered));
checkMethod("inference/trust++", sets({ method: "trust++", leafSize: 25, trees: 10 }), bySimulation(isCovered));
checkMethod(
  "inference/quantile-regression",
  sets({ method: "quantile-regression", learner: quantileLinear() }),
  bySimulation(isCovered),
);
checkMethod(
  "inference/monte-carlo",
  sets({ method: "monte-carlo" }, { draw: (random) => around(random.below(3), random) }),
  bySimulation(isCovered),
);
checkMethod(
  "inference/monte-carlo at one point",
  sets({ method: "monte-carlo" }, { draw: (random) => around(2, random) }),
  byRanks(isCovered),
);

// With a standard normal prior the posterior is N(x / 2, 1 / 2).
function checkPosterior(id, options, tolerance) {
  const usage = {
    draw,
    input,
    query: (rows) => input(rows).data,
    fit: (simulations, { level: _, ...common }) => fitPosterior(simulations, { ...options, ...common }),
    predict: (model, data) => [...model.distribution(data).mean()],
  };
  const evidence = byArgument("asymptotic", "nears the conjugate posterior", () => {
    const near = drawRows(usage, 20_000, 3).filter(({ x }) => Math.abs(x - 1) < tolerance);
    const posterior = usage.fit(input(near.slice(0, 2000)), {}).distribution([1]);
    expect(Math.abs(posterior.mean()[0] - 0.5)).toBeLessThan(0.1);
    expect(Math.abs(posterior.variance()[0] - 0.5)).toBeLessThan(0.15);
  });
  checkMethod(id, usage, evidence);
}

checkPosterior("inference/abc", { method: "abc" }, 0.2);
checkPosterior("inference/abc-cde", { learners: [kernelDensity()] }, 2);

for (const [name, fit, options] of [
  ["waldo", waldo, { learner: leastSquares() }],
  ["waldo on a density", waldo, { density: kernelDensity() }],
  ["likelihoodRatio", likelihoodRatio, { learner: gradientBoostingClassifier({ trees: 5 }) }],
  ["bayesFactor", bayesFactor, { learner: gradientBoostingClassifier({ trees: 5 }), grid: [-1, 0, 1] }],
]) {
  describe(name, () => {
    checkContract({
      draw,
      input,
      query: input,
      fit: (simulations, { level: _, ...common }) => fit(simulations, { ...options, ...common }),
      predict: (model, { data, parameters }) => [...model.evaluate(data, parameters)],
    });
  });
}

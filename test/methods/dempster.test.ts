import { dempster } from "leeway/dempster";
import { expect } from "vitest";
import { betaCdf } from "../support/binomial.js";
import { checkMethod } from "../support/check-method.js";
import { byArgument } from "../support/guarantees.js";

const NAMES = ["a", "b", "c"];

function usage(options) {
  return {
    rows: 30,
    draw: (random) => ({ category: NAMES[random.pick([0.4, 0.3, 0.3])], limit: random.uniform() }),
    input(rows) {
      const counts = {};
      for (const { category } of rows) counts[category] = (counts[category] ?? 0) + 1;
      return counts;
    },
    query: (rows) => rows.map(({ limit }) => limit),
    fit: (counts, { level: _, ...common }) => dempster(counts, { draws: 500, ...options, ...common }),
    predict(model, limits) {
      const { lower, upper } = model.cdf("a", limits);
      return Array.from(lower, (value, i) => [value, upper[i]]);
    },
  };
}

// Over Dempster's polytope the largest θ[k] is Beta(n + 1, N - n) and the smallest Beta(n, N - n + K - 1).
// The Dirichlet-DSM has 1 in place of K - 1.
function reachesBetaLaws(options) {
  return byArgument("asymptotic", "reaches the closed forms, within errors that shrink with the draws", () => {
    const [counts, limits] = [{ a: 4, b: 3, c: 2, unseen: 0 }, [0.15, 0.3, 0.5]];
    const rivals = options.method === "dirichlet-dsm" ? 1 : 3;
    for (const draws of [4000, 40_000]) {
      const inference = dempster(counts, { ...options, draws });
      for (const [name, count] of Object.entries(counts)) {
        const { lower, upper } = inference.cdf(name, limits);
        // Four times the largest binomial error, doubled for a chain, whose draws are worth less.
        const tolerance = (options.method.startsWith("gibbs") ? 4 : 2) / Math.sqrt(draws);
        for (const [i, limit] of limits.entries()) {
          expect(Math.abs(lower[i] - betaCdf(count + 1, 9 - count, limit))).toBeLessThan(tolerance);
          expect(Math.abs(upper[i] - betaCdf(count, 9 - count + rivals, limit))).toBeLessThan(tolerance);
        }
      }
    }
  });
}

function check(id, more = {}) {
  const options = { method: id.split(/[/ ]/)[1], ...more };
  checkMethod(id, usage(options), reachesBetaLaws(options));
}

check("counts/exact");
check("counts/exact with kept draws", { keep: true });
check("counts/gibbs");
check("counts/gibbs-points");
check("counts/dirichlet-dsm");

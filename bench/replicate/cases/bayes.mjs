// Epistemic uncertainty: chapter 6 of Izbicki, "Machine Learning Beyond Point Predictions", and BART's own paper.

import { bart, gaussianProcess, maximize } from "leeway/bayes";
import { matrix, mean, seeded, vector } from "../../support/random.mjs";

const source = "Izbicki, Machine Learning Beyond Point Predictions";
const BART = "Chipman, George and McCulloch, BART";
const list = (values, digits) => Array.from(values, (value) => value.toFixed(digits)).join(", ");

function* prior() {
  const random = seeded(1);
  const model = bart({ priorOnly: true, draws: 2000 }).fit(matrix(100, 10, random.uniform), vector(100, random.normal));
  const [published, shares] = [[0.05, 0.552, 0.275], model.leafShares.slice(0, 3)];
  const ok = published.every((share, i) => Math.abs(share - shares[i]) < 0.005);
  const figure = "Prior shares of trees with 1, 2, 3 leaves";
  yield { source: BART, figure, published: list(published, 3), measured: list(shares, 3), ok, note: "in closed form" };
}

function* friedman() {
  const random = seeded(2);
  const draw = (rows) => Array.from({ length: rows }, () => Array.from({ length: 10 }, random.uniform));
  const truth = ([a, b, c, d, e]) => 10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e;
  const covered = vector(5, (seed) => {
    const [x, fresh] = [draw(100), draw(100)];
    const model = bart({ seed }).fit(
      x,
      x.map((row) => truth(row) + random.normal()),
    );
    const { data } = model.meanDistribution(fresh).quantiles([0.05, 0.95]);
    return mean(fresh.map((row, i) => data[2 * i] <= truth(row) && truth(row) <= data[2 * i + 1]));
  });
  const figure = "Friedman's function, 100 rows: coverage of the 90% band for the mean";
  yield { source: BART, figure, published: "nominal 0.9", measured: mean(covered), note: "5 repeats" };
}

function* gap() {
  for (const [name, learner, noise] of [
    ["6.3, Gaussian process", gaussianProcess(), 0.5],
    ["6.7, BART", bart({ draws: 500 }), 0.2],
  ]) {
    const random = seeded(3);
    const ratios = vector(10, () => {
      // An equal mixture of Beta(5, 1) and Beta(1, 10).
      const x = vector(50, () =>
        random.uniform() < 0.5 ? random.uniform() ** (1 / 5) : 1 - random.uniform() ** (1 / 10),
      );
      const model = learner.fit(
        x,
        x.map((value) => 2 * value ** 2 + noise * random.normal()),
      );
      const [left, middle, right] = model.varianceSplit([0.08, 0.45, 0.88]).epistemic.map(Math.sqrt);
      return (2 * middle) / (left + right);
    });
    const figure = `Figure ${name}: width of the mean's band in the gap over that in the clusters`;
    yield { source, figure, published: "above 1", measured: mean(ratios), ok: mean(ratios) > 1, note: "10 repeats" };
  }
}

async function* optimization() {
  const truth = ([x]) => -Math.sin(3 * x) - Math.cos(2 * x);
  const rules = ["upper-confidence-bound", "expected-improvement", "probability-of-improvement"];
  const [repeats, reached] = [20, [0, 0, 0]];
  for (const [index, rule] of rules.entries()) {
    for (let seed = 0; seed < repeats; seed++) {
      const random = seeded(seed);
      const options = { candidates: vector(100, (i) => (5 * i) / 99), steps: 50, rule, exploration: 5, seed };
      const learner = gaussianProcess({ restarts: 1 });
      const { point } = await maximize((x) => truth(x) + 0.5 * random.normal(), { ...options, learner });
      reached[index] += truth(point) / repeats;
    }
  }
  yield {
    source,
    figure: "Figure 6.6: true value at the point found by UCB, EI, PI (the best is 2)",
    published: "UCB best, PI stalls",
    measured: list(reached, 3),
    ok: reached[0] >= reached[1] && reached[1] > reached[2],
    note: `${repeats} repeats`,
  };
}

export default async function* () {
  yield* prior();
  yield* friedman();
  yield* gap();
  yield* optimization();
}

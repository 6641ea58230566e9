import { aode, credalAode, entropyTree, naiveBayes, naiveCredal, robustBayes, spode } from "leeway/credal";
import { expect } from "vitest";
import * as brute from "../credal/enumeration.js";
import { drawRows } from "../support/check-contract.js";
import { checkClassifier } from "../support/check-learner.js";
import { checkMethod, tableUsage } from "../support/check-method.js";
import { byArgument, byBounds } from "../support/guarantees.js";
import { mean, seeded, times } from "../support/random.js";

const LEVELS = [3, 2, 3];

/** Seeded cases, each with the learner's explanation of its query. `gaps` lists the columns of the first rows' gaps. */
function smallCases(learner, { classes, rows: count, gaps = [] as number[], repeats = 12 }) {
  return times(repeats, (seed) => {
    const random = seeded(seed);
    const rows = brute
      .drawCodes(random, count, LEVELS, classes)
      .map((row, i) => (i in gaps ? row.with(gaps[i], null) : row));
    const query = LEVELS.map(random.below);
    const model = learner.fit(brute.features(rows, LEVELS), brute.labelsOf(rows));
    const opened = rows.map((row) => row.map((cell, j) => cell ?? brute.codes(LEVELS[j] ?? classes)));
    return { rows, opened, query, ...model.explain([query])[0] };
  });
}

function* naiveCredalBounds() {
  const cases = smallCases(naiveCredal({ notAtRandom: true }), { classes: 2, rows: 24, gaps: [0, 1, 2] });
  for (const { opened, query, lower, upper } of cases) {
    const [forward, backward] = [0, 1].map((label) => brute.leastRatio(opened, query, label, 1 - label, 1));
    yield { found: [lower[0], upper[0]], exact: [forward / (1 + forward), 1 / (1 + backward)] };
  }
}

function robustBounds(gaps: number[]) {
  return smallCases(robustBayes(), { classes: 3, rows: 10, gaps }).flatMap(({ opened, query, lower, upper }) => {
    const posteriors = brute.completions(opened).map((rows) => brute.evenPosterior(rows, query, LEVELS, 3));
    return times(3, (c) => ({
      found: [lower[c], upper[c]],
      exact: brute.rangeOf(posteriors.map((values) => values[c])),
    }));
  });
}

/** The bounds of the first class, and of its lead over the second, beside what `extremes` finds over the priors. */
function ensembleBounds(averaging: string, extremes) {
  const cases = smallCases(credalAode({ averaging }), { classes: 3, rows: 45, repeats: 6 });
  return cases.flatMap(({ rows, query, lower, upper, comparisons }) => {
    const models = brute.spodes(rows, query, LEVELS, 3);
    const total = (weights, value) => brute.sum(models.map(({ posterior }, j) => weights[j] * value(posterior)));
    const range = (objective) =>
      extremes(
        models.map(({ logLikelihood }) => logLikelihood),
        objective,
        rows,
      );
    return [
      {
        found: [lower[0], upper[0]],
        exact: range((weights) => total(weights, ([first]) => first) / brute.sum(weights)),
      },
      {
        found: [comparisons[0].margin, -comparisons[2].margin],
        exact: range((weights) => total(weights, ([first, second]) => first - second)),
      },
    ];
  });
}

function overVertices(logs, objective) {
  const likelihoods = brute.normalized(logs.map(Math.exp));
  return brute.rangeOf(times(3, (top) => objective(likelihoods.map((value, j) => value * (j === top ? 0.98 : 0.01)))));
}

/** A grid over the priors, refined again and again around its best point. */
function overGrid(logs, objective, rows) {
  const length = brute.nullLength(rows, 3, 0.01);
  const value = ([a, b]) => {
    const shares = [a, (1 - a) * b, (1 - a) * (1 - b)];
    return objective(logs.map((log, j) => 1 + (log + Math.log(0.01 + 0.96 * shares[j])) / length));
  };
  return [1, -1].map((sign) => {
    let best = [0.5, 0.5];
    for (let step = 0.05; step > 1e-7; step /= 4) {
      const around = (centre) => times(21, (i) => Math.min(1, Math.max(0, centre + (i - 10) * step)));
      const points = around(best[0]).flatMap((a) => around(best[1]).map((b) => [a, b]));
      const values = points.map((point) => sign * value(point));
      best = points[values.indexOf(Math.min(...values))];
    }
    return value(best);
  });
}

const check = (id: string, evidence) => checkMethod(id, tableUsage(id), evidence);

check("sets/ncc", byBounds(naiveCredalBounds));
check(
  "sets/credal-bma-aode",
  byBounds(() => ensembleBounds("bma", overVertices)),
);
check(
  "sets/credal-comp-aode",
  byBounds(() => ensembleBounds("compression", overGrid)),
);
check("sets/robust-bayes", {
  supports: ["outer-bounds"],
  title: "encloses every completion, and exactly so when all labels are known",
  verify(usage) {
    byBounds(() => robustBounds([0, 3, 2, 3])).verify(usage, "outer-bounds");
    byBounds(() => robustBounds([0, 1, 2, 0])).verify(usage, "exact-bounds");
  },
});

for (const id of [
  "sets/credal-tree",
  "sets/credal-forest",
  "sets/naive-bayes",
  "sets/spode",
  "sets/aode",
  "sets/bma-aode",
  "sets/comp-aode",
  "sets/entropy-tree",
]) {
  const usage = tableUsage(id);
  const beatsGuessing = () => {
    const [rows, fresh] = [drawRows(usage, 400, 3), drawRows(usage, 400, 4)];
    const answers = usage.predict(usage.fit(rows, { seed: 0, level: 0.9 }), fresh);
    expect(answers.every(({ set, prediction }) => set.includes(prediction))).toBe(true);
    expect(mean(answers.map(({ set }, i) => set.includes(fresh[i].y) / set.length))).toBeGreaterThan(0.55);
  };
  check(id, byArgument("heuristic", "is far more accurate than a guess among three classes", beatsGuessing));
}

for (const [name, make] of Object.entries({ naiveBayes, spode, aode, entropyTree })) checkClassifier(name, make());

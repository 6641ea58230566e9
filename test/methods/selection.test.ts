import { elicitInclusion, screenPredictors, selectOrthogonal, selectVariables } from "leeway/bayes";
import { describe, expect, it } from "vitest";
import { cholesky, dot, whiten } from "../../bench/support/fuzzy.mjs";
import { drawRows, expectRefusal } from "../support/check-contract.js";
import { byRow, checkMethod } from "../support/check-method.js";
import { byArgument, byBounds } from "../support/guarantees.js";
import { mean, seeded, times } from "../support/random.js";

function draw({ normal }) {
  const shared = normal();
  const x = [normal(), shared + 0.5 * normal(), shared + 0.5 * normal(), normal()];
  return { x, y: 2 * x[0] + 0.4 * x[1] + 0.2 * x[2] + normal() };
}

const input = (rows) => ({ x: rows.map(({ x }) => x), y: rows.map(({ y }) => y) });
const { x, y } = input(drawRows({ draw }, 25, 4));
const centered = (values) => values.map((value) => value - mean(values));
const columns = times(4, (j) => centered(x.map((row) => row[j])));
const prior = { lower: [0.1, 0.2, 0.05, 0.3], upper: [0.9, 0.8, 0.7, 0.6] };
const model = { standardize: false, spike: 0.05, slab: 2, noiseShape: 2, noiseScale: 3 };
const has = (bits, j) => ((bits >> j) & 1) === 1;
const members = (bits) => [0, 1, 2, 3].filter((j) => has(bits, j));
const corners = times(16, (bits) => times(4, (j) => (has(bits, j) ? prior.upper : prior.lower)[j]));
const range = (values) => [Math.min(...values), Math.max(...values)];
const ends = ({ lower, upper }) => [lower, upper];
const close = (found, expected, tolerance) => {
  expect(found.length).toBe(expected.length);
  expect(Math.max(...Array.from(found, (value, i) => Math.abs(value - expected[i])))).toBeLessThan(tolerance);
};

/** Given a model, y is multivariate Student with scale I + X T² X'. This works with that 25 by 25 matrix. */
function oracle(spike = model.spike) {
  const models = times(16, (bits) => {
    const variances = times(4, (j) => (has(bits, j) ? model.slab : spike) ** 2);
    const weighted = (i) => columns.map((column, j) => column[i] * variances[j]);
    const entry = (i, k) =>
      Number(i === k) +
      dot(
        weighted(i),
        times(4, (j) => columns[j][k]),
      );
    const factor = cholesky(times(25, (i) => times(25, (k) => entry(i, k))));
    const [z, whitened] = [whiten(factor, centered(y)), columns.map((column) => whiten(factor, column))];
    const [shape, scale] = [model.noiseShape + 12.5, model.noiseScale + dot(z, z) / 2];
    return {
      evidence: scale ** -shape / factor.reduce((product, row, i) => product * row[i], 1),
      means: whitened.map((column, j) => variances[j] * dot(column, z)),
      variances: whitened.map((own, j) => ((variances[j] - variances[j] ** 2 * dot(own, own)) * scale) / (shape - 1)),
    };
  });
  return (alpha) => {
    const weights = models.map(({ evidence }, bits) =>
      alpha.reduce((w, a, j) => w * (has(bits, j) ? a : 1 - a), evidence),
    );
    const probabilities = weights.map((weight) => weight / (16 * mean(weights)));
    const average = (quantity) =>
      times(4, (j) =>
        dot(
          probabilities,
          models.map((own, bits) => quantity(own, bits, j)),
        ),
      );
    return {
      probabilities,
      inclusion: average((_, bits, j) => Number(has(bits, j))),
      mean: average((own, _, j) => own.means[j]),
      square: average((own, _, j) => own.means[j] ** 2 + own.variances[j]),
    };
  };
}
const exact = oracle();

function pairs(options) {
  const atCorners = corners.map(oracle(options.spike));
  return selectVariables(x, y, { ...model, prior, ...options }).predictors.flatMap((found, j) =>
    ["inclusion", "mean"].map((key) => ({ found: ends(found[key]), exact: range(atCorners.map((at) => at[key][j])) })),
  );
}

const usage = (method) => ({
  draw,
  input,
  query: (rows) => input(rows).x,
  fit: (data, { level: _, ...options }) =>
    selectVariables(data.x, data.y, { method, draws: 50, corners: 2, ...options }),
  predict: (selection, rows) => byRow(selection.predict(rows)),
});
const sampled = (options) => () => pairs({ draws: 20_000, grid: 2, ...options });

checkMethod(
  "inference/selection-exact",
  usage("exact"),
  byBounds(() => [...pairs({}), ...pairs({ spike: 1e-6 })]),
);
checkMethod(
  "inference/selection-collapsed-gibbs",
  usage("collapsed-gibbs"),
  byBounds(sampled({ method: "collapsed-gibbs", spike: 1e-6 }), 0.03),
);
checkMethod(
  "inference/selection-gibbs",
  usage("gibbs"),
  byArgument("heuristic", "agrees with enumeration under a wide spike", () => {
    const alpha = [0.5, 0.3, 0.6, 0.2];
    const selection = selectVariables(x, y, { ...model, spike: 0.2, prior: alpha, method: "gibbs", draws: 20_000 });
    for (const key of ["inclusion", "mean"]) close(selection.posterior(alpha)[key], oracle(0.2)(alpha)[key], 0.03);
  }),
);

const ORTHOGONAL = { rows: 100, noiseVariance: 1, spike: 1e-4, slab: 10, prior: { lower: 0.05, upper: 0.95 } };

/** Likelihood times prior, summed on a grid. */
function* quadrature() {
  const [options, grid] = [{ ...ORTHOGONAL, spike: 0.02, slab: 1 }, times(1201, (i) => i / 400 - 1.5)];
  const bell = (value, deviation) => Math.exp(-0.5 * (value / deviation) ** 2) / deviation;
  for (const estimate of [-0.3, 0.1, 0.5]) {
    const [spike, slab] = [0.02, 1].map((width) => {
      const weights = grid.map((slope) => bell(estimate - slope, 0.1) * bell(slope, width));
      return [0, 1, 2].map((power) =>
        dot(
          weights,
          grid.map((slope) => slope ** power),
        ),
      );
    });
    const all = times(2001, (i) => {
      const alpha = 0.05 + (0.9 * i) / 2000;
      const [total, first, second] = times(3, (power) => alpha * slab[power] + (1 - alpha) * spike[power]);
      return {
        inclusion: (alpha * slab[0]) / total,
        mean: first / total,
        variance: second / total - (first / total) ** 2,
      };
    });
    const [found] = selectOrthogonal([estimate], options).predictors;
    for (const key of Object.keys(all[0])) yield { found: ends(found[key]), exact: range(all.map((at) => at[key])) };
  }
}

checkMethod(
  "inference/selection-orthogonal",
  {
    draw: ({ normal }) => normal(),
    input: (rows) => rows,
    query: (rows) => rows.map(Math.abs).map((value) => value / (1 + value)),
    fit: (rows, { level: _, seed: __, ...options }) => selectOrthogonal(rows, { ...ORTHOGONAL, ...options }),
    predict: (selection, priors) => priors.map((alpha) => selection.posterior(alpha).inclusion),
  },
  byBounds(quadrature, 1e-6),
);

describe("variable selection", () => {
  const selection = selectVariables(x, y, { ...model, prior });
  const alpha = [0.3, 0.6, 0.5, 0.2];

  it("matches independent figures for an orthogonal design", () => {
    const orthogonal = selectOrthogonal([0.3, 0.3, 0.3, 0.18, -0.39], ORTHOGONAL);
    const { inclusion, distribution } = orthogonal.posterior([0.05, 0.5, 0.95, 0.5, 0.5]);
    close(inclusion.slice(0, 3), [0.045213, 0.473606, 0.944735], 1e-6);
    close(distribution.mean().slice(0, 3), [0.013563, 0.142068, 0.283392], 1e-6);
    close(distribution.variance().slice(0, 3), [0.004336, 0.027168, 0.014144], 1e-6);
    const { predictors } = orthogonal;
    close([predictors[0].inactiveBelow, predictors[0].activeAbove], [0.182261, 0.388598], 1e-6);
    expect(predictors.slice(2).map(({ verdict }) => verdict)).toEqual(["indeterminate", "inactive", "active"]);
    expect(orthogonal.priorDistribution(0.25).variance()[0]).toBeCloseTo(25, 6);
  });

  it("gives the probabilities of models, their odds and the best ones", () => {
    const { probabilities } = exact(alpha);
    const sorted = [...probabilities].sort((a, b) => b - a);
    const models = selection.models(alpha, { count: 5 });
    close(
      models.map(({ probability }) => probability),
      sorted.slice(0, 5),
      1e-12,
    );
    expect(models[0].predictors).toEqual(members(probabilities.indexOf(sorted[0])));
    const tied = selectVariables(x, y, { ...model, tied: true, prior: { lower: 0.01, upper: 0.99 } });
    const diagonal = times(981, (i) => new Array(4).fill(0.01 + i / 1000));
    for (const [own, priors] of [
      [selection, corners],
      [tied, diagonal],
    ]) {
      const all = priors.map(exact);
      const best = new Set(all.map((at) => at.probabilities.indexOf(Math.max(...at.probabilities))));
      expect(own.bestModels()).toEqual([...best].sort((a, b) => a - b).map(members));
      const odds = range(all.map((at) => at.probabilities[0b0011] / at.probabilities[0b1101]));
      close(ends(own.odds([0, 1], [0, 2, 3])).map(Math.log), odds.map(Math.log), 1e-9);
      for (const j of [1, 2]) close(ends(own.predictors[j].mean), range(all.map((at) => at.mean[j])), 1e-4);
    }
  });

  it("gives a slope's density, with the right moments and cdf", () => {
    const grid = times(1001, (i) => i / 100 - 5);
    const { density, cdf } = selection.slopePosterior(1, grid, alpha);
    const moments = [0, 1, 2].map(
      (power) =>
        dot(
          grid.map((slope) => slope ** power),
          density,
        ) / 100,
    );
    close(moments, [1, exact(alpha).mean[1], exact(alpha).square[1]], 1e-6);
    expect(cdf[550]).toBeCloseTo((mean(density.slice(0, 550)) * 550 + density[550] / 2) / 100, 4);
    const chain = selectVariables(x, y, { ...model, prior: alpha, method: "collapsed-gibbs", draws: 5000 });
    close(chain.slopePosterior(1, [0, 0.5], alpha).cdf, [cdf[500], cdf[550]], 0.03);
  });

  it("finds fits at least as extreme as any corner's", () => {
    const error = (slopes) => 25 * mean(centered(y.map((value, i) => value - dot(x[i], slopes))).map((e) => e * e));
    const errors = corners
      .map(exact)
      .map((at) => error(at.mean.map((slope, j) => (at.inclusion[j] > 0.5 ? slope : 0))));
    const { optimistic, pessimistic, indeterminacy } = selection.fits();
    expect(optimistic.squaredError).toBeLessThan(Math.min(...errors) + 1e-6);
    expect(pessimistic.squaredError).toBeGreaterThan(Math.max(...errors) - 1e-6);
    expect(indeterminacy).toBeCloseTo(1 - error(optimistic.slopes) / error(pessimistic.slopes), 9);
    expect(selection.fits(x, y).indeterminacy).toBeCloseTo(indeterminacy, 9);
  });

  it("reaches the exact bounds by searching corners, and warns when the published sampler sticks", () => {
    for (const pair of sampled({ method: "collapsed-gibbs" })()) close(pair.found, pair.exact, 0.03);
    expect(selectVariables(x, y, { method: "gibbs", prior: 0.5, draws: 200 }).warnings[0].code).toBe("not-converged");
  });

  it("names a record's fields, and answers in the data's units", () => {
    const rows = x.map(([a, b]) => ({ a: 1000 * a + 5, b, constant: 1, copy: b }));
    const [scaled, plain] = [
      selectVariables(rows, y),
      selectVariables(
        x.map(([a, b]) => [a, b, 7, b]),
        y,
      ),
    ];
    expect(scaled.predictors[0]).toMatchObject({ name: "a", verdict: "active" });
    expect(scaled.predictors[0].mean.lower * 1000).toBeCloseTo(plain.predictors[0].mean.lower, 9);
    close(ends(scaled.predictors[2].inclusion), [0.1, 0.9], 1e-9);
  });

  it("refuses what it cannot do", () => {
    expectRefusal(() => selectVariables([{ a: "p" }, { a: "q" }], [1, 2]), /"a".*categories/);
    expectRefusal(() => selectVariables([[1], [null]], [1, 2]), /x\[1\] has a gap/);
    expectRefusal(() => selectVariables(x, y, { prior: { lower: 0.6, upper: 0.5 } }), /exceeds/);
    expectRefusal(() => selectVariables(x, y, { prior, tied: true }), /tied/);
    const wide = x.map((row) => times(21, (j) => row[j % 4]));
    expect(expectRefusal(() => selectVariables(wide, y, { method: "exact" })).code).toBe("too-large");
  });

  it("elicits from the p-values of least squares", () => {
    // The slope is 0.8 with standard error sqrt(0.18); Student's law with 2 degrees of freedom gives exactly 0.2.
    expect(elicitInclusion([1, 2, 3, 4], [1, 3, 2, 4], { penalty: 0 }).pValues[0]).toBeCloseTo(0.2, 9);
    const elicited = elicitInclusion(x, y, { tolerances: [1e-4, 0.9999] });
    expect(elicited.prior).toEqual({ lower: 0.25, upper: 0.875 });
  });

  it("screens by the distance correlation of double-centered matrices", () => {
    const distances = (values) => {
      const rows = values.map((a) => centered(values.map((b) => Math.abs(a - b))));
      return times(25, (k) => centered(rows.map((row) => row[k]))).flat();
    };
    const random = seeded(1);
    const table = x.map((row) => [random.below(3), row[0], 5]);
    const target = distances(y);
    const expected = times(2, (j) => {
      const own = distances(table.map((row) => row[j]));
      return Math.sqrt(dot(own, target) / Math.sqrt(dot(own, own) * dot(target, target)));
    });
    const { kept, correlations } = screenPredictors(table, y, { count: 2 });
    close(correlations, [...expected, 0], 1e-10);
    expect(kept).toEqual([1, 0]);
  });
});

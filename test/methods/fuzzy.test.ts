import { componentPrior, fuzzyMixture, fuzzyQda, toTrapezoids, trapezoid } from "leeway/learners";
import { describe, expect, it } from "vitest";
import { adjustedRandIndex, blur, cholesky, dot, drawMixture, whiten } from "../../bench/support/fuzzy.mjs";
import { checkContract, expectRefusal } from "../support/check-contract.js";
import { mean, seeded, times } from "../support/random.js";

const { x, labels } = drawMixture(seeded(1), 150);
const noisy = blur(seeded(2), x, 0.5);
const some = labels.map((label, i) => (i < 30 ? label : null));
const EXACT = { covarianceFloor: 0, tolerance: 0, restarts: 1 };
const flat = (components) => components.flatMap((own) => [own.weight, ...own.mean, ...own.covariance.flat()]);
const distance = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));
const apart = (a, b) => distance(flat(a.components), flat(b.components));

function moments(rows, weights) {
  const total = dot(
    weights,
    weights.map(() => 1),
  );
  const average = (quantity) => dot(weights, rows.map(quantity)) / total;
  const center = times(2, (j) => average((row) => row[j]));
  const covariance = times(2, (i) => times(2, (j) => average((row) => (row[i] - center[i]) * (row[j] - center[j]))));
  return { weight: total / rows.length, mean: center, covariance };
}

function density(point, center, covariance) {
  const factor = cholesky(covariance);
  const z = whiten(
    factor,
    point.map((value, j) => value - center[j]),
  );
  return factor.reduce((product, row, j) => product / (row[j] * Math.sqrt(2 * Math.PI)), Math.exp(-dot(z, z) / 2));
}

describe.each([
  ["Gaussian", (center) => ({ center, deviation: 0.3 })],
  ["interval", (center) => ({ lower: center, upper: center.map((row) => row.map((value) => value + 1)) })],
])("fuzzyQda on %s rows", (_, fuzzify) => {
  checkContract({
    draw: (random) => drawMixture(random, 1),
    input: (rows) => ({ x: fuzzify(rows.map((row) => row.x[0])), y: rows.map((row) => row.labels[0]) }),
    query: (rows) => fuzzify(rows.map((row) => row.x[0])),
    fit: (data, { level: _, ...options }) => fuzzyQda({ draws: 30 }).fit(data.x, data.y, options),
    predict: (model, rows) => {
      const { data, rows: count } = model.probabilities(rows);
      return times(count, (i) => data.slice(3 * i, 3 * i + 3));
    },
  });
});

describe("fuzzy EM", () => {
  it("takes the steps of textbook EM on exact values", () => {
    const after = (iterations) => fuzzyMixture(x, { ...EXACT, components: 3, iterations }).components;
    let components = after(0);
    for (let step = 0; step < 4; step++) {
      const joint = x.map((row) => components.map((own) => own.weight * density(row, own.mean, own.covariance)));
      components = times(3, (k) =>
        moments(
          x,
          joint.map((row) => row[k] / (3 * mean(row))),
        ),
      );
    }
    expect(distance(flat(after(4)), flat(components))).toBeLessThan(1e-10);
  });

  it("gives class moments in one step for exact labels", () => {
    const expected = times(3, (k) =>
      moments(
        x,
        labels.map((label) => Number(label === k)),
      ),
    );
    const { components } = fuzzyMixture(x, { ...EXACT, labels, iterations: 1 });
    expect(distance(flat(components), flat(expected))).toBeLessThan(1e-10);
  });

  it("pools, averages or keeps only the diagonals of the class covariances", () => {
    const fit = (covariance) => fuzzyMixture(x, { ...EXACT, labels, covariance, iterations: 1 }).components;
    const full = fit("full");
    const pooled = (i, j) => 3 * mean(full.map((own) => own.weight * own.covariance[i][j]));
    for (const [shape, entry] of Object.entries({
      shared: pooled,
      diagonal: (i, j, own) => Number(i === j) * own[i][j],
      spherical: (i, j, own) => (Number(i === j) * (own[0][0] + own[1][1])) / 2,
    })) {
      const reshape = (own) => times(2, (i) => times(2, (j) => entry(i, j, own)));
      const expected = full.map((own) => ({ ...own, covariance: reshape(own.covariance) }));
      expect(distance(flat(fit(shape)), flat(expected))).toBeLessThan(1e-10);
    }
  });

  it("classifies a new row with its own imprecision added to each class's covariance", () => {
    const [model, center, deviation] = [fuzzyQda().fit(noisy, labels), [0.5, -0.5], [2, 0.5]];
    const joint = model.components.map((own) => {
      const widened = own.covariance.map((row, i) => row.with(i, row[i] + deviation[i] ** 2));
      return own.weight * density(center, own.mean, widened);
    });
    const expected = joint.map((value) => value / (3 * mean(joint)));
    expect(distance(expected, model.probabilities({ center: [center], deviation: [deviation] }).data)).toBeLessThan(
      1e-12,
    );
  });

  it("stops at the first small relative gain, and keeps the best start", () => {
    const fit = (restarts) => fuzzyMixture(noisy, { components: 4, restarts }).history;
    const history = fit(5);
    const isSmall = [...history.slice(1)].map((value, i) => value - history[i] <= 1e-5 * Math.abs(history[i]));
    expect(isSmall.indexOf(true)).toBe(history.length - 2);
    for (const restarts of [1, 2, 3, 4]) expect(history.at(-1)).toBeGreaterThanOrEqual(fit(restarts).at(-1));
  });

  it("subtracts a common imprecision from the covariance, exact columns included", () => {
    for (const covariance of [
      [
        [1, 0.3],
        [0.3, 0.5],
      ],
      [
        [1, 0],
        [0, 0],
      ],
    ]) {
      const expected = moments(
        x,
        x.map(() => 1),
      );
      expected.covariance = expected.covariance.map((row, i) => row.map((entry, j) => entry - covariance[i][j]));
      const model = fuzzyMixture({ center: x, covariance }, { ...EXACT, components: 1 });
      expect(distance(flat(model.components), flat([expected]))).toBeLessThan(1e-6);
      expect(distance(model.meanImprecision.flat(), covariance.flat())).toBeLessThan(1e-12);
    }
  });

  it("reports the likelihood that quadrature gives", () => {
    const center = x.slice(0, 20).map(([value]) => value);
    const possibilities = center.map((_, i) => [1, (i % 4) / 3]);
    const [bell, shape] = [(t) => Math.exp(-2 * t * t), (t) => Math.max(0, Math.min(1, 2 * (t + 0.5), 1 - t / 2))];
    const shifted = (by) => center.map((value) => value + by);
    for (const [rows, membership, tolerance] of [
      [{ center, deviation: 0.5 }, bell, 1e-9],
      // Four standard errors, if the weights of 20 rows' 20,000 draws vary as much as their mean.
      [{ lower: shifted(-0.5), coreLower: center, coreUpper: center, upper: shifted(2) }, shape, 0.13],
    ]) {
      const model = fuzzyMixture(rows, { possibilities, iterations: 2, restarts: 1, draws: 20_000 });
      const { components } = model;
      const logs = center.map((value, i) => {
        const at = (t) => components.map((own) => own.weight * density([value + t], own.mean, own.covariance));
        return Math.log(10 * mean(times(400, (k) => membership(k / 40 - 5) * dot(at(k / 40 - 5), possibilities[i]))));
      });
      expect(Math.abs(model.generalizedLogLikelihood - 20 * mean(logs))).toBeLessThan(tolerance);
    }
  });

  it.each(["full", "diagonal", "spherical", "shared"])("never loses likelihood with %s covariances", (shape) => {
    const prior = times(3, (k) => componentPrior(x.filter((_, i) => labels[i] === k).slice(0, 6)));
    for (const rows of [noisy, toTrapezoids(noisy)]) {
      for (const extra of [{}, { prior }]) {
        const options = { ...EXACT, ...extra, labels: some, doubt: 0.2, covariance: shape, iterations: 15, draws: 20 };
        const { history } = fuzzyMixture(rows, options);
        expect(Math.min(...history.slice(1).map((value, i) => value - history[i]))).toBeGreaterThan(-1e-9);
        expect(history[15]).toBeGreaterThan(history[0]);
      }
    }
  });

  it("approaches the closed form as draws grow", () => {
    const options = { ...EXACT, labels, iterations: 5 };
    const closed = fuzzyMixture(noisy, options);
    const error = (draws) =>
      mean(times(4, (seed) => apart(closed, fuzzyMixture(noisy, { ...options, method: "monte-carlo", draws, seed }))));
    // A hundred times the draws should leave a tenth of the error.
    expect(error(1000)).toBeLessThan(error(10) / 5);
  });

  it("reads labels, candidates and scaled possibilities alike, and weights as repeats", () => {
    const fit = (known, rows = noisy) => fuzzyMixture(rows, { ...EXACT, ...known });
    const expected = fit({ labels: some, doubt: 0.1 });
    const candidates = some.map((label) => (label === null ? [0, 1, 2] : [label]));
    const possibilities = candidates.map((set, i) => times(3, (k) => (set.includes(k) ? 1 : 0.1) / (1 + i)));
    expect(apart(expected, fit({ candidates, doubt: 0.1 }))).toBe(0);
    expect(apart(expected, fit({ possibilities }))).toBeLessThan(1e-5);
    const repeated = fit({ labels: [...labels, labels[0]] }, [...x, x[0]]);
    expect(apart(repeated, fit({ labels, weight: x.map((_, i) => (i === 0 ? 2 : 1)) }, x))).toBeLessThan(1e-10);
    expect(apart(fit({ labels }, x), fit({ labels }, { samples: x.map((row) => [row, row]) }))).toBeLessThan(1e-10);
  });

  it("finds the conjugate mode, and is pinned by a strong prior", () => {
    expect(componentPrior([1, 2, 3])).toEqual({ mean: [2], strength: 3, degrees: 1, scale: [[expect.closeTo(1, 9)]] });
    const fit = (rows, prior) => flat(fuzzyMixture(rows, { ...EXACT, components: 1, prior: [prior] }).components);
    // The mean is (4 + 2 * 0) / 4, and the variance (4 + 2 * 1 + 5) / (2 + 3 + 1 + 2).
    expect(distance(fit([1, 3], { mean: [0], strength: 2, degrees: 3, scale: [[5]] }), [1, 1, 11 / 8])).toBeLessThan(
      1e-12,
    );
    const strong = {
      mean: [5, 6],
      strength: 1e9,
      degrees: 1e9,
      scale: [
        [2e9, 1e9],
        [1e9, 3e9],
      ],
    };
    expect(distance(fit(noisy, strong), [1, 5, 6, 2, 1, 1, 3])).toBeLessThan(1e-4);
  });

  it("recovers noisy clusters better than ordinary EM", () => {
    const data = drawMixture(seeded(3), 600);
    const rows = blur(seeded(4), data.x, 2);
    const score = (own) => adjustedRandIndex(fuzzyMixture(own, { components: 3 }).predict(own), data.labels);
    expect(score(rows)).toBeGreaterThan(score(rows.center) + 0.08);
  });

  it("all but ignores a very vague row", () => {
    const deviation = x.map((_, i) => (i === 0 ? [1e8, 1e8] : [0, 0]));
    const vague = fuzzyMixture({ center: x, deviation }, { components: 1 });
    expect(apart(vague, fuzzyMixture(x.slice(1), { components: 1 }))).toBeLessThan(1e-3);
  });

  it("survives an absent class, a constant column and one row", () => {
    const model = fuzzyQda().fit(
      x.map(([value]) => [value, 1]),
      labels,
      { classes: [0, 1, 2, 9] },
    );
    expect(model.warnings.map(({ code }) => code)).toEqual(["empty-component"]);
    expect(model.probabilities([[0, 1]]).data[3]).toBe(0);
    expect(fuzzyMixture([[1, 2]], { components: 2 }).logLikelihood).toBeGreaterThan(0);
  });

  it("refuses bad rows and labels", () => {
    const one = { components: 1 };
    expectRefusal(
      () =>
        fuzzyMixture([1, 2], {
          possibilities: [
            [1, 0],
            [0, 0],
          ],
        }),
      /possibilities\[1\]/,
    );
    expectRefusal(
      () =>
        fuzzyMixture(
          {
            center: x,
            covariance: [
              [1, 2],
              [2, 1],
            ],
          },
          one,
        ),
      /semidefinite/,
    );
    expectRefusal(() => fuzzyMixture({ lower: [0, 2], upper: [1, 1] }, one), /Row 1, column 0/);
    expectRefusal(() => fuzzyMixture(x, {}), /components/);
    expect(expectRefusal(() => fuzzyMixture(toTrapezoids(noisy), { ...one, draws: 1e6 })).code).toBe("too-large");
  });
});

describe("trapezoids", () => {
  it("have quantiles that invert the cdf", () => {
    const shape = trapezoid([0, 1, 2, 4]);
    expect(distance([shape.area, ...shape.quantiles([0.1, 0.5, 0.9])], [2.5, Math.SQRT1_2, 1.75, 3])).toBeLessThan(
      1e-12,
    );
    const shares = times(21, (i) => i / 20);
    for (const own of [
      [0, 1, 2, 4],
      [0, 0, 1, 1],
      [0, 1, 1, 3],
      [0, 0, 0, 1],
    ].map(trapezoid)) {
      expect(distance(shares, own.cdf(own.quantiles(shares)))).toBeLessThan(1e-12);
    }
    expect([...trapezoid([2, 2, 2, 2]).quantiles([0, 0.5, 1])]).toEqual([2, 2, 2]);
  });

  it("hold the stated shares of a Gaussian", () => {
    // The normal quantiles at (1 + sqrt(0.95)) / 2 and (1 + sqrt(0.5)) / 2.
    const { upper, coreLower } = toTrapezoids({
      center: [[0, 1]],
      covariance: [
        [1, 0.5],
        [0.5, 4],
      ],
    });
    expect(distance([upper.data[0], coreLower.data[1]], [2.236477, 1 - 2 * 1.051796])).toBeLessThan(1e-5);
  });
});

/** The checks that every distribution must pass, chosen by the capabilities it has. */

import { expect } from "vitest";

const DRAWS = 2000;
/** By the Dvoretzky-Kiefer-Wolfowitz inequality, right draws stray further once in a million rows. */
const KS_LIMIT = Math.sqrt(Math.log(2e6) / (2 * DRAWS));

const range = (count) => Array.from({ length: count }, (_, i) => i);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const outcomes = (points) => ({
  data: Float64Array.from(points.flat()),
  rows: 1,
  count: points.length,
  outputs: points[0].length ?? 1,
});

/**
 * Checks a batch of `rows` distributions; two or three are enough. `build(indices)` returns the
 * distribution of just those rows. Densities in more than two outputs are not integrated.
 *
 * `tolerance` bounds the error of cdf(quantile(p)) and of the latent round trip; `discrete` allows atoms
 * in a distribution that has a density elsewhere.
 * @example
 * checkDistribution((indices) => model.distribution(indices.map((i) => x[i])), 3);
 */
export function checkDistribution(build, rows, { tolerance = 1e-7, discrete = false } = {}) {
  const batch = build(range(rows));
  expect(batch.rows).toBe(rows);
  for (const row of range(rows)) {
    const single = build([row]);
    const draws = drawFrom(single);
    checkAgainstBatch(single, batch, row, draws);
    if (batch.takeRows) checkAgainstBatch(single, batch.takeRows([0, row, row]).takeRows([0, 2]), 1, draws);
    if (single.outputs === 1 && single.cdf) checkCdf(single, draws, tolerance, discrete || !single.logDensity);
    if (single.logDensity && single.outputs <= 2 && !discrete) checkDensity(single, draws);
    if (single.mean && single.sample) checkMoments(single, draws);
    if (single.toLatent) checkLatent(single, draws, tolerance);
  }
}

function drawFrom(single) {
  if (!single.sample) return outcomes(range(DRAWS).map((i) => single.quantile((i + 0.5) / DRAWS)[0]));
  const draws = single.sample(DRAWS, { seed: 1 });
  expect(draws).toMatchObject({ rows: 1, count: DRAWS, outputs: single.outputs });
  expect(draws.data.every(Number.isFinite), "draws are finite").toBe(true);
  expect(single.sample(5, { seed: 1 }), "a seed repeats").toEqual(single.sample(5, { seed: 1 }));
  return draws;
}

const column = ({ data, outputs }, output) => data.filter((_, i) => i % outputs === output);

function checkAgainstBatch(single, batch, row, draws) {
  const point = Array.from(draws.data.subarray(0, single.outputs));
  const y = (of) => range(of.rows).map(() => point);
  const calls = {
    mean: (of) => of.mean(),
    variance: (of) => of.variance(),
    sample: (of) => of.sample(4, { seed: 2 }).data,
    logDensity: (of) => of.logDensity(y(of)),
    toLatent: (of) => of.toLatent(y(of)).data,
    ...(single.outputs === 1 && { cdf: (of) => of.cdf(y(of)), quantile: (of) => of.quantile(0.3) }),
  };
  for (const [name, run] of Object.entries(calls).filter(([name]) => single[name])) {
    const alone = run(single);
    expect(run(batch).slice(row * alone.length, (row + 1) * alone.length), `${name} of row ${row}`).toEqual(alone);
  }
}

function checkCdf(single, draws, tolerance, hasAtoms) {
  const sorted = draws.data.slice().sort();
  const nudge = hasAtoms ? 1e-9 * (sorted[DRAWS - 1] - sorted[0] || Math.abs(sorted[0]) || 1) : 0;
  const at = single.cdf({ ...draws, data: sorted });
  const before = single.cdf({ ...draws, data: sorted.map((y) => y - nudge) });
  const distance = Math.max(...range(DRAWS).map((i) => Math.max((i + 1) / DRAWS - at[i], before[i] - i / DRAWS)));
  expect(distance, "draws follow the cdf").toBeLessThan(KS_LIMIT);
  for (const p of single.quantile ? [0.001, 0.1, 0.37, 0.5, 0.9, 0.999] : []) {
    const [y] = single.quantile(p);
    expect(single.cdf([y])[0], `cdf at quantile ${p}`).toBeGreaterThan(p - tolerance);
    expect(single.cdf([y - nudge])[0], `cdf below quantile ${p}`).toBeLessThan(p + tolerance);
  }
}

/** Cells that are narrow where the draws are dense, and that reach far beyond the outermost draws. */
function cellsAround(values, inner, parts) {
  const sorted = values.slice().sort();
  const span = sorted[DRAWS - 1] - sorted[0];
  const outer = range(12).map((i) => (span * 2 ** i) / 128);
  const knots = [
    ...outer.map((distance) => sorted[0] - distance),
    ...range(inner + 1).map((i) => sorted[Math.round((i * (DRAWS - 1)) / inner)]),
    ...range(inner).map((i) => sorted[0] + (span * i) / inner),
    ...outer.map((distance) => sorted[DRAWS - 1] + distance),
  ].sort((a, b) => a - b);
  return knots.slice(1).flatMap((end, i) => {
    const width = (end - knots[i]) / parts;
    return range(parts).map((j) => ({ middle: knots[i] + (j + 0.5) * width, width }));
  });
}

function checkDensity(single, draws) {
  if (single.outputs === 2) {
    const [across, down] = [0, 1].map((output) => cellsAround(column(draws, output), 40, 1));
    const logs = single.logDensity(outcomes(across.flatMap((a) => down.map((b) => [a.middle, b.middle]))));
    const areas = across.flatMap((a) => down.map((b) => a.width * b.width));
    expect(Math.abs(sum(areas.map((area, i) => area * Math.exp(logs[i]))) - 1), "total mass").toBeLessThan(0.02);
    return;
  }
  const cells = cellsAround(draws.data, 100, 16);
  const logs = single.logDensity(outcomes(cells.map(({ middle }) => middle)));
  const masses = cells.map(({ width }, i) => width * Math.exp(logs[i]));
  expect(Math.abs(sum(masses) - 1), "total mass").toBeLessThan(0.003);
  if (!single.cdf) return;
  const half = Math.floor(cells.length / 2);
  const [cdf] = single.cdf([cells[half].middle - cells[half].width / 2]);
  expect(Math.abs(sum(masses.slice(0, half)) - cdf), "the density integrates to the cdf").toBeLessThan(0.003);
}

/** Holds the average of `values` to within six standard errors, and `rounding`, of `expected`. */
function expectAverage(what, values, expected, rounding = 0) {
  const average = sum(values) / values.length;
  const error = Math.sqrt(sum(values.map((value) => (value - average) ** 2))) / values.length;
  expect(Math.abs(average - expected), what).toBeLessThanOrEqual(6 * error + rounding);
}

function checkMoments(single, draws) {
  const [means, variances] = [single.mean(), single.variance()];
  for (const output of range(single.outputs).filter((output) => Number.isFinite(variances[output]))) {
    const errors = column(draws, output).map((y) => y - means[output]);
    const rounding = 1e-12 * Math.abs(means[output]);
    expectAverage("mean", errors, 0, rounding);
    expectAverage(
      "variance",
      errors.map((error) => error ** 2),
      variances[output],
      rounding ** 2 + 1e-9 * variances[output],
    );
  }
}

function checkLatent(single, draws, tolerance) {
  const latent = single.toLatent(draws);
  const back = single.fromLatent(latent);
  const size = Math.max(...draws.data.map(Math.abs));
  expect(Math.max(...back.data.map((y, i) => Math.abs(y - draws.data[i]))), "round trip").toBeLessThan(
    tolerance * size,
  );
  for (const a of range(single.outputs)) {
    const first = column(latent, a);
    expectAverage("latent mean", first, 0);
    for (const b of range(a + 1)) {
      expectAverage(
        "latent covariance",
        column(latent, b).map((z, i) => z * first[i]),
        a === b ? 1 : 0,
      );
    }
  }
}

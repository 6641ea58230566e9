// Jacob, Gong, Edlefsen and Dempster, "A Gibbs sampler for a class of random convex polytopes". The counts are
// printed in the paper, so no data folder is read.

import { coupleChains, dempster } from "leeway/dempster";

const source = "Jacob et al.";
const EXACT = { draws: 1_000_000 };
/** The paper's own runs: 250 chains of 500 sweeps, less the burn-in. */
const published = (burnIn) => ({ method: "gibbs-points", chains: 250, burnIn, draws: 250 * (500 - burnIn) });
const LINKAGE = { slope: [0.25, -0.25, -0.25, 0.25], intercept: [0.5, 0.25, 0.25, 0] };

function row(figure, expected, values, tolerance, note) {
  const ok = values.every((value, i) => Math.abs(value - expected[i]) <= tolerance);
  const measured = values.map((value) => value.toFixed(4)).join(", ");
  return { source, figure, published: expected.join(", "), measured, ok, note: note ?? `tolerance ${tolerance}` };
}

function* association(counts, triple, tolerance, tests, bayes, testTolerance) {
  const exact = dempster(counts, EXACT).association();
  const runs = { exact, "Algorithm 2": dempster(counts, published(150)).association() };
  for (const [name, { positive }] of Object.entries(runs)) {
    yield row(`(${counts}): p, q, r of H+, ${name}`, triple, [positive.p, positive.q, positive.r], tolerance);
  }
  const found = [exact.pearson, exact.likelihoodRatio].flatMap(({ statistic, pValue }) => [statistic, pValue]);
  yield row(`(${counts}): chi-squared, its p-value, G², its p-value`, tests, found, testTolerance);
  yield row(`(${counts}): posterior probability of H+`, [bayes], [exact.posterior], testTolerance);
}

function* linkage() {
  const fit = (options, counts = [25, 3, 4, 7]) => dempster(counts, options).constrain(LINKAGE);
  const [exact, dirichlet] = [fit(EXACT), fit({ ...EXACT, method: "dirichlet-dsm" })];
  yield row("linkage: share kept, exact", [0.05], [exact.keptShare], 0.005);
  yield row("linkage: share kept, Algorithm 2", [0.05], [fit(published(50)).keptShare], 0.005);
  yield { source, figure: "linkage: share kept, Dirichlet-DSM", measured: dirichlet.keptShare };
  yield { source, figure: "linkage, full data: share kept", measured: fit(EXACT, [125, 18, 20, 34]).keptShare };
  const note = "Figure 4 prints no numbers; these are from a separate simulation; tolerance 0.01";
  for (const [name, model, expected] of [
    ["Dempster", exact, [0.082, 0.282, 0.622, 0.145, 0.409, 0.749]],
    ["Dirichlet-DSM", dirichlet, [0.073, 0.261, 0.595, 0.15, 0.417, 0.753]],
  ]) {
    const { lower, upper } = model.cdf([0.5, 0.6, 0.7]);
    yield row(`linkage: lower, then upper CDF at 0.5, 0.6, 0.7, ${name}`, expected, [...lower, ...upper], 0.01, note);
  }
}

function* emptyCategory() {
  const three = dempster([4, 3, 2], { keep: true, draws: 100_000 });
  const [before, after] = [three, three.addCategory("c4")].map((inference) => inference.assess("c1 <= 0.3"));
  const change = (side) => `${before[side].toFixed(4)} to ${after[side].toFixed(4)}`;
  yield {
    source,
    figure: "(4,3,2) to (4,3,2,0): CDF of the first probability at 0.3",
    published: "same lower, higher upper",
    measured: `lower ${change("lower")}, upper ${change("upper")}`,
    ok: Math.abs(before.lower - after.lower) < 1e-12 && after.upper > before.upper,
  };
}

function* mixing() {
  const time = (categories, count, lag) => coupleChains(new Array(categories).fill(count), { lag }).mixingTime;
  const bySize = [5, 10, 20].map((categories) => time(categories, 10, 75));
  const byCount = [10, 20, 30, 40].map((count) => time(5, count, 25 * count));
  yield { source, figure: "mixing time, K = 5, 10, 20", published: "grows slowly", measured: bySize.join(", ") };
  const figure = "mixing time, N = 50, 100, 150, 200";
  yield { source, figure, published: "about linear in N", measured: byCount.join(", ") };
  const { mixingTime } = coupleChains(new Array(20).fill(10), { lag: 75, commonShare: 0.98 });
  yield { source, figure: "mixing time, K = 20, common random numbers in 98% of sweeps", measured: mixingTime };
}

export default function* () {
  yield* association([10, 7, 22, 11], [0.2, 0.61, 0.19], 0.01, [0.3, 0.584, 0.297, 0.586], 0.286, 0.002);
  // The paper prints q = 0.05, with which the three add up to 1.045.
  yield* association([16, 5, 14, 18], [0.985, 0.005, 0.01], 0.005, [5.43, 0.02, 5.63, 0.017], 0.99, 0.005);
  yield* linkage();
  yield* emptyCategory();
  yield* mixing();
}

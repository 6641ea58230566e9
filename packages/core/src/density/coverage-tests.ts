/**
 * Where in x a conditional density is wrong, after Zhao, Dalmasso, Izbicki and Lee, "Diagnostics for
 * conditional density models and Bayesian inference algorithms".
 */

import { checkRoom } from "../distributions/parameters.js";
import type { Learner, Regressor } from "../learners/learner.js";
import { predictEach } from "../learners/members.js";
import { searchPoints } from "../learners/neighbors/search.js";
import { readUniformValues, type TestResult } from "../metrics/uniformity.js";
import { checkNotEmpty, type Matrix, type VectorLike } from "../runtime/arrays.js";
import { invalidOption } from "../runtime/errors.js";
import { type Features, type FeaturesLike, learnFeatures, toFeatures } from "../runtime/features.js";
import { call } from "../runtime/kernel.js";
import {
  checkFields,
  integer,
  level,
  optional,
  readOptions,
  type Settings,
  seed,
  withMethods,
} from "../runtime/options.js";
import { type ProgressOptions, progressChecks, report } from "../runtime/progress.js";
import { deriveSeed, permutation, uniforms } from "../runtime/random.js";
import { takeRows } from "../runtime/rows.js";
import { densityKernel } from "../wasm/density.js";
import { candidates } from "./regressions.js";

export interface CoverageTestOptions extends ProgressOptions {
  /** How many nearest rows a local curve averages; by default twice the square root of the rows. */
  neighbors?: number;
  /** A regressor in place of the neighbors. It is fitted for every probability in every simulation. */
  learner?: Learner<Regressor>;
  /** Where curves are compared with the diagonal; 0.05, 0.1 and so on to 0.95 by default. */
  probabilities?: readonly number[];
  /** Simulations of a right model; 199 by default. The least p-value is 1 / (simulations + 1). */
  simulations?: number;
  seed?: number;
}

export interface LocalCoverage {
  /** For each row of `at`, the mean squared distance of its curve from the diagonal. */
  readonly statistics: Float64Array;
  /** Each is valid alone; correct for multiple testing if you scan many. */
  readonly pValues: Float64Array;
  /** Where the curves are read: one for each column of `curves`, `lower` and `upper`. */
  readonly probabilities: Float64Array;
  /** The local P-P curves: for each row of `at`, the chance of a value below each probability. */
  readonly curves: Matrix;
  /** Where each point of a right model's curve lies with probability `level`. */
  readonly lower: Matrix;
  /** The upper end of that band. */
  readonly upper: Matrix;
}

function testChecks(rows: number) {
  const probabilities = candidates(
    { above: 0, below: 1 },
    Array.from({ length: 19 }, (_, i) => (i + 1) / 20),
  );
  return {
    neighbors: optional(integer({ min: 1, max: rows })),
    learner: optional(withMethods<Learner<Regressor>>("fit")),
    probabilities: (value: unknown, name: string) => Float64Array.from(probabilities(value, name)).sort(),
    simulations: integer({ min: 1, max: 1e6 }, 199),
    seed,
    ...progressChecks(),
  };
}

type TestSettings = Settings<ReturnType<typeof testChecks>>;
/** Gives the curves at fixed inputs, from one value for each training row. */
type Smoother = (values: Float64Array) => Float64Array;

function smootherOf(x: Features, at: Features, { learner, neighbors, probabilities }: TestSettings): Smoother {
  if (learner && neighbors) throw invalidOption("Give only one of learner and neighbors.");
  if (learner) {
    const fit = (values: Float64Array, p: number): Regressor =>
      learner.fit(
        x,
        values.map((value) => Number(value < p)),
      );
    return (values) =>
      predictEach(
        Array.from(probabilities, (p) => fit(values, p)),
        at,
      ).data;
  }
  const count = neighbors ?? Math.ceil(Math.min(x.rows / 2, 2 * Math.sqrt(x.rows)));
  checkRoom(at.rows, count);
  const { columns, ...dense } = call(densityKernel, (wasm) => wasm.standardize(x.data, x.categories, at.data));
  const { indices } = searchPoints(
    { data: dense.x, rows: x.rows, columns },
    { data: dense.queries, rows: at.rows, columns },
    count,
  );
  return (values) =>
    call(densityKernel, (wasm, { cached }) =>
      cached(indices, indices.byteLength, () => new wasm.Neighborhoods(indices, count)).curves(values, probabilities),
    );
}

/** The curves of right models. Each draws one uniform value for each row, and uses it at every probability. */
function* simulate(smooth: Smoother, rows: number, settings: TestSettings): Generator<Float64Array> {
  for (let done = 0; done < settings.simulations; done++) {
    report(settings, done / settings.simulations);
    yield smooth(uniforms(rows, deriveSeed(settings.seed, done)));
  }
  report(settings, 1);
}

function departures(curves: Float64Array, probabilities: Float64Array): Float64Array {
  return call(densityKernel, (wasm) => wasm.departures(curves, probabilities));
}

/** Counts a tie that rounding has split, since leaving it out would make p-values too small. */
function reaches(simulated: number, observed: number): number {
  return Number(simulated >= observed * (1 - 1e-12));
}

/**
 * Tests whether PIT or HPD `values` are uniform at every `x`, which catches what `ksTest` cannot. The statistic
 * is averaged over at most `points` (2,000) random rows. The p-value is valid for any number of rows.
 * @example
 * globalCoverageTest({ x, values: pitValues({ actual, distribution }) }).pValue;
 */
export function globalCoverageTest(
  data: { x: FeaturesLike; values: VectorLike },
  options?: CoverageTestOptions & { points?: number },
): TestResult {
  checkFields("globalCoverageTest", data, ["x", "values"]);
  const { features } = learnFeatures(data.x);
  const values = readUniformValues(data.values, features.rows);
  const settings = readOptions("globalCoverageTest", options, {
    ...testChecks(features.rows),
    points: integer({ min: 1 }, 2000),
  });
  const at = takeRows(features, permutation(features.rows, settings.seed).subarray(0, settings.points));
  const smooth = smootherOf(features, at, settings);
  const statisticOf = (curves: Float64Array): number =>
    departures(curves, settings.probabilities).reduce((a, b) => a + b) / at.rows;
  const statistic = statisticOf(smooth(values));
  let reached = 1;
  for (const curves of simulate(smooth, features.rows, settings)) reached += reaches(statisticOf(curves), statistic);
  return { statistic, pValue: reached / (settings.simulations + 1) };
}

/**
 * Tests whether PIT or HPD `values` are uniform near each row of `at`, and gives the local P-P curves with
 * bands at `level` (0.95). A curve above the diagonal means that predictions there are too high.
 * @example
 * localCoverageTest({ x, values, at: [[0, 2]] }).pValues;
 */
export function localCoverageTest(
  data: { x: FeaturesLike; values: VectorLike; at: FeaturesLike },
  options?: CoverageTestOptions & { level?: number },
): LocalCoverage {
  checkFields("localCoverageTest", data, ["x", "values", "at"]);
  const { features, schema } = learnFeatures(data.x);
  const [values, at] = [readUniformValues(data.values, features.rows), toFeatures(schema, data.at, "at")];
  checkNotEmpty("at", at.rows);
  const settings = readOptions("localCoverageTest", options, {
    ...testChecks(features.rows),
    level: (value: unknown = 0.95) => level(value),
  });
  const { probabilities, simulations } = settings;
  checkRoom(at.rows, probabilities.length * simulations);
  const smooth = smootherOf(features, at, settings);
  const curves = smooth(values);
  const statistics = departures(curves, probabilities);
  const [simulated, reached] = [new Float64Array(simulations * curves.length), statistics.map(() => 1)];
  let offset = 0;
  for (const simulation of simulate(smooth, features.rows, settings)) {
    simulated.set(simulation, offset);
    offset += simulation.length;
    departures(simulation, probabilities).forEach((statistic, i) => {
      reached[i] += reaches(statistic, statistics[i]);
    });
  }
  const { lower, upper } = call(densityKernel, (wasm) => wasm.bands(simulated, curves.length, settings.level));
  const shaped = (numbers: Float64Array): Matrix => ({ data: numbers, rows: at.rows, columns: probabilities.length });
  const pValues = reached.map((count) => count / (simulations + 1));
  return { statistics, pValues, probabilities, curves: shaped(curves), lower: shaped(lower), upper: shaped(upper) };
}

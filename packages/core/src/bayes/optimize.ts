/** Bayesian optimization: finding the maximum of a costly, noisy function in few evaluations. */

import { type HasMoments, requireCapability } from "../distributions/distribution.js";
import type { Learner } from "../learners/learner.js";
import { checkNotEmpty, type Matrix, type MatrixLike, toMatrix } from "../runtime/arrays.js";
import { invalidInput, invalidOption, LeewayError } from "../runtime/errors.js";
import { type Features, type FeaturesLike, learnFeatures } from "../runtime/features.js";
import { call } from "../runtime/kernel.js";
import { badOption, integer, number, oneOf, optional, readOptions, seed, withMethods } from "../runtime/options.js";
import { type ProgressOptions, progressChecks, report } from "../runtime/progress.js";
import { permutation, uniforms } from "../runtime/random.js";
import { takeRows, toNested } from "../runtime/rows.js";
import { show } from "../runtime/wording.js";
import { bayesKernel } from "../wasm/bayes.js";
import { gaussianProcess } from "./gaussian-process.js";

export interface AcquisitionOptions {
  /** `"expected-improvement"` by default. */
  rule?: "expected-improvement" | "probability-of-improvement" | "upper-confidence-bound";
  /** How much better than the incumbent counts as an improvement; 0 by default. */
  margin?: number;
  /** The standard deviations that the upper confidence bound adds to the mean; 2 by default. */
  exploration?: number;
}

/** A model of the function itself, apart from its noise. Gaussian processes, BART and linear models all are. */
export interface Surrogate {
  meanDistribution(x: Features): HasMoments;
}

function acquisitionChecks() {
  return {
    rule: oneOf(
      ["expected-improvement", "probability-of-improvement", "upper-confidence-bound"],
      "expected-improvement",
    ),
    margin: number({ min: 0 }, 0),
    exploration: number({ min: 0 }, 2),
  };
}

function largestAt(values: Float64Array): number {
  return values.reduce((best, value, index) => (value > values[best] ? index : best), 0);
}

/**
 * How promising each candidate is as the next point to evaluate, treating the function's value there as Gaussian.
 * The `incumbent` is by default the largest mean among the candidates. With no `margin`, the probability of
 * improvement then never leaves the incumbent.
 * @example
 * acquisition(model.meanDistribution(candidates), { rule: "upper-confidence-bound" });
 */
export function acquisition(belief: HasMoments, options?: AcquisitionOptions & { incumbent?: number }): Float64Array {
  requireCapability("acquisition", belief, "mean");
  const checks = { ...acquisitionChecks(), incumbent: optional(number({})) };
  const { incumbent, margin, ...settings } = readOptions("acquisition", options, checks);
  const [means, variances] = [belief.mean(), belief.variance()];
  const target = (incumbent ?? means[largestAt(means)] ?? 0) + margin;
  return call(bayesKernel, (wasm) => wasm.acquire(means, variances, { ...settings, target }));
}

/** Give exactly one of `bounds` and `candidates`. */
export interface MaximizeOptions extends AcquisitionOptions, ProgressOptions {
  /** `[least, greatest]` for each coordinate. */
  bounds?: MatrixLike;
  /** The only points that may be tried, one in each row. */
  candidates?: MatrixLike;
  /** How many random points are evaluated first; 5 by default. */
  starts?: number;
  /** How many points are then chosen by the rule; 30 by default. */
  steps?: number;
  /** Refitted at every step; a Gaussian process with the Matérn kernel by default. */
  learner?: Learner<Surrogate>;
  seed?: number;
}

export interface Maximum {
  /** The evaluated point with the largest posterior mean, which noise misleads less than the largest value. */
  readonly point: number[];
  /** The posterior mean there. */
  readonly value: number;
  /** Every evaluation, in order. */
  readonly points: number[][];
  /** What the function returned at each of `points`. */
  readonly values: Float64Array;
}

const RANDOM_CANDIDATES = 500;

/** Random points in a box. Given a `center`, every other one is drawn near it, at a random distance. */
function drawInBox(bounds: Matrix, rows: number, seed: number, stream: number, center?: number[]): Matrix {
  const columns = bounds.rows;
  const data = uniforms(rows * columns, seed, stream).map((draw, at) => {
    const [row, column] = [Math.floor(at / columns), at % columns];
    const [low, high] = bounds.data.subarray(2 * column);
    if (!center || row % 2 === 0) return low + draw * (high - low);
    return Math.min(high, Math.max(low, center[column] + (draw - 0.5) * (high - low) * 0.005 ** (row / rows)));
  });
  return { data, rows, columns };
}

function toBounds(value: unknown, name: string): Matrix {
  const bounds = toMatrix(name, value, 2);
  checkNotEmpty(name, bounds.rows);
  const reversed = toNested(bounds).findIndex(([low, high]) => low > high);
  if (reversed >= 0) throw invalidOption(`${name}[${reversed}] must be [least, greatest], but is reversed.`);
  return bounds;
}

/** A function that gives `rows` points to try at a step, or else all of the fixed candidates. */
function readDomain(bounds: Matrix | undefined, candidates: Matrix | undefined, seed: number) {
  if (bounds && !candidates)
    return (rows: number, step: number, best?: number[]) => drawInBox(bounds, rows, seed, step, best);
  if (bounds || !candidates) throw invalidOption("Give exactly one of bounds and candidates.");
  checkNotEmpty("candidates", candidates.rows);
  return (rows: number, step: number) =>
    step > 0 ? candidates : takeRows(candidates, permutation(candidates.rows, seed).subarray(0, rows));
}

/**
 * Looks for the maximum of `objective`, which may be noisy and may return a promise.
 * @example
 * const { point } = await maximize(([x]) => -((x - 2) ** 2), { bounds: [[0, 5]] }); // about [2]
 */
export async function maximize(
  objective: (point: number[]) => number | PromiseLike<number>,
  options: MaximizeOptions,
): Promise<Maximum> {
  if (typeof objective !== "function") throw badOption("objective", "a function", objective);
  const { rule, margin, exploration, starts, steps, ...settings } = readOptions("maximize", options, {
    ...acquisitionChecks(),
    ...progressChecks(),
    bounds: optional(toBounds),
    candidates: optional((value, name) => toMatrix(name, value)),
    starts: integer({ min: 1, max: 1000 }, 5),
    steps: integer({ min: 0, max: 2000 }, 30),
    learner: optional(withMethods<Learner<Surrogate>>("fit")),
    seed,
  });
  const learner = settings.learner ?? gaussianProcess({ kernel: "matern", lengthPerColumn: true });
  const domain = readDomain(settings.bounds, settings.candidates, settings.seed);
  const [points, values]: [number[][], number[]] = [[], []];
  const evaluate = async (point: number[]): Promise<void> => {
    report(settings, points.length / (starts + steps));
    const value = await objective([...point]);
    if (!Number.isFinite(value))
      throw invalidInput(`objective must give a finite number, but gave ${show(value)} at [${point}].`);
    points.push(point);
    values.push(value);
  };
  for (const point of toNested(domain(starts, 0))) await evaluate(point);
  for (let step = 1; ; step++) {
    const model = learner.fit(learnFeatures(points).features, Float64Array.from(values), { seed: settings.seed });
    if (typeof model?.meanDistribution !== "function") {
      throw new LeewayError("unsupported", "maximize needs a learner whose models have meanDistribution().");
    }
    const believe = (x: FeaturesLike): HasMoments => model.meanDistribution(learnFeatures(x).features);
    const means = believe(points).mean();
    const best = largestAt(means);
    if (step > steps) {
      report(settings, 1);
      return { point: [...points[best]], value: means[best], points, values: Float64Array.from(values) };
    }
    const candidates = domain(RANDOM_CANDIDATES, step, points[best]);
    const scores = acquisition(believe(candidates), { rule, margin, exploration, incumbent: means[best] });
    await evaluate(toNested(takeRows(candidates, [largestAt(scores)]))[0]);
  }
}

/** Confidence sets by Neyman inversion: the parameters at which the statistic reaches its cutoff. */

import { scoresNeeded } from "../conformal/quantile.js";
import { checkRoom } from "../distributions/parameters.js";
import type { QuantileLearner } from "../learners/learner.js";
import { checkNotEmpty, type Matrix, type MatrixLike, tabulate, toMatrix } from "../runtime/arrays.js";
import { invalidOption, LeewayError, type Warning } from "../runtime/errors.js";
import { Fitted, STATE } from "../runtime/fitted.js";
import type { Guarantee } from "../runtime/guarantee.js";
import {
  integer,
  level,
  number,
  oneOf,
  oneOrMore,
  optional,
  readOptions,
  seed,
  withMethods,
} from "../runtime/options.js";
import { type ProgressOptions, progressChecks, report, stage } from "../runtime/progress.js";
import { blocks, range, rowOf, sliceRows, takeColumn, takeColumns } from "../runtime/rows.js";
import { type Cutoffs, cutoffsAt, distinctRows, fitCutoffs } from "./cutoffs.js";
import { type CutoffMethod, guaranteeOf } from "./methods.js";
import { type Nuisance, type NuisanceOptions, plausibility, readNuisance, withNuisance } from "./nuisance.js";
import { fingerprint, type SimulationsLike, toSimulations } from "./simulations.js";
import { type Learned, readStatistic, type Statistic, tile } from "./statistic.js";

export interface ConfidenceSetOptions extends ProgressOptions {
  /** Larger where parameters are more plausible, such as the result of `waldo`. Learn it on other simulations. */
  statistic: Statistic;
  /** The coverage to aim for; 0.9 by default. */
  level?: number;
  /**
   * `"trust"` (the default) and `"trust++"` grow a tree or a forest on half of the simulations and take quantiles
   * on the rest. `"monte-carlo"` needs many simulations at each point of a grid, and uses the nearest point.
   */
  method?: CutoffMethod;
  /** For `"quantile-regression"`; boosted trees by default. */
  learner?: QuantileLearner;
  /** The fewest simulations that a leaf is grown on; 100 by default. */
  leafSize?: number;
  /** For `"trust++"`; 200 by default. */
  trees?: number;
  /**
   * For `"trust++"`, the share of trees in which a simulation must share the leaf, or shares to choose from by
   * leave-one-out quantile loss; 0.1, 0.2 and so on to 0.8 by default.
   */
  vote?: number | readonly number[];
  /** Parameters that are of no interest. Grids and sets then have only the others. */
  nuisance?: NuisanceOptions;
  seed?: number;
}

interface State {
  readonly statistic: Statistic;
  readonly method: CutoffMethod;
  readonly level: number;
  readonly cutoffs: Cutoffs;
  /** The columns of the simulations. */
  readonly shape: { readonly parameters: number; readonly data: number };
  readonly nuisance?: Nuisance;
  /** The nuisance values over which cutoffs range. */
  readonly span?: Matrix;
  readonly warnings: readonly Warning[];
}

/** A grid's points, by what more simulations could change. */
export interface ThreeWaySet {
  /** In the set, even allowing for the error of the cutoff. */
  readonly inside: number[][];
  /** On either side, depending on that error. */
  readonly undecided: number[][];
  /** Out of the set, even allowing for it. */
  readonly outside: number[][];
}

/** Made by {@link calibrateConfidenceSets}. */
export class ConfidenceSets extends Fitted<State> {
  static readonly kind = "confidence-sets";

  get level(): number {
    return this.state.level;
  }

  /** For `"trust++"`: as given or as chosen. */
  get vote(): number | undefined {
    return "vote" in this.state.cutoffs ? this.state.cutoffs.vote : undefined;
  }

  get guarantee(): Guarantee {
    if (this.state.nuisance?.cutoff !== "mean") return guaranteeOf(this.state.method);
    return { kind: "heuristic", assumption: "The statistic's quantile hardly depends on the nuisance parameters." };
  }

  get warnings(): Warning[] {
    return [...this.state.warnings];
  }

  #toGrid(grid: unknown): Matrix {
    const points = toMatrix("grid", grid, this.state.nuisance?.interest.length ?? this.state.shape.parameters);
    checkNotEmpty("grid", points.rows);
    return points;
  }

  #cutoffs(points: Matrix, confidence?: number): Matrix {
    const { cutoffs, level, nuisance, span } = this.state;
    if (!nuisance || !span) return cutoffsAt(cutoffs, points, level, confidence);
    const { data, columns } = cutoffsAt(cutoffs, withNuisance(nuisance, points, span), level, confidence);
    return tabulate(points.rows, columns, (row, column) => {
      const values = range(span.rows).map((index) => data[(row * span.rows + index) * columns + column]);
      return values.reduce(nuisance.cutoff === "mean" ? (a, b, i) => (a * i + b) / (i + 1) : (a, b) => Math.min(a, b));
    });
  }

  /** For each row of `data`, the points for which `keeps(statistic, point)` holds, under each of some rules. */
  #select(data: unknown, points: Matrix, rules: ((value: number, point: number) => boolean)[]): number[][][][] {
    const { statistic, nuisance, shape } = this.state;
    const [rows, all] = [toMatrix("data", data, shape.data), range(points.rows)];
    checkRoom(rows.rows, points.rows * (points.columns + 8));
    return [...blocks(rows.rows, points.rows)].flatMap(([start, end]) => {
      const values = plausibility(statistic, nuisance, sliceRows(rows, start, end), tile(points, end - start));
      return range(end - start).map((row) =>
        rules.map((keeps) =>
          all
            .filter((point) => keeps(values[row * points.rows + point], point))
            .map((point) => [...rowOf(points, point)]),
        ),
      );
    });
  }

  /** The least value of the statistic that keeps each point of `grid` in a set. */
  cutoffs(grid: MatrixLike): Float64Array {
    return this.#cutoffs(this.#toGrid(grid)).data;
  }

  /** For each row of `data`, the points of `grid` that are in its confidence set. */
  predict(data: MatrixLike, grid: MatrixLike): number[][][] {
    const points = this.#toGrid(grid);
    const cutoffs = this.#cutoffs(points).data;
    return this.#select(data, points, [(value, point) => value >= cutoffs[point]]).map(([set]) => set);
  }

  /**
   * Splits `grid` by bounds on each point's cutoff, which hold with probability `confidence` (0.95) point by point.
   * The bounds are order statistics, so quantile regression has none.
   */
  threeWay(data: MatrixLike, grid: MatrixLike, options?: { confidence?: number }): ThreeWaySet[] {
    const { confidence } = readOptions("threeWay", options, { confidence: number({ above: 0, below: 1 }, 0.95) });
    if (this.state.method === "quantile-regression") {
      throw new LeewayError("unsupported", 'Quantile regression gives no bounds on its cutoffs. Use "trust++".');
    }
    const points = this.#toGrid(grid);
    const bounds = this.#cutoffs(points, confidence);
    const [lower, upper] = [takeColumn(bounds, 1), takeColumn(bounds, 2)];
    return this.#select(data, points, [
      (value, point) => value >= upper[point],
      (value, point) => value >= lower[point] && value < upper[point],
      (value, point) => value < lower[point],
    ]).map(([inside, undecided, outside]) => ({ inside, undecided, outside }));
  }

  /** Whether each simulation's own parameters are in the set for its data. No grid is needed. */
  contains(simulations: SimulationsLike): boolean[] {
    const { statistic, nuisance, shape } = this.state;
    const given = toSimulations("simulations", simulations);
    const whole = toMatrix("parameters", given.parameters, shape.parameters);
    const points = nuisance ? takeColumns(whole, nuisance.interest) : whole;
    const values = plausibility(statistic, nuisance, toMatrix("data", given.data, shape.data), points);
    return Array.from(this.#cutoffs(points).data, (cutoff, row) => values[row] >= cutoff);
  }
}

const USED_BY = {
  learner: ["quantile-regression"],
  leafSize: ["trust", "trust++"],
  trees: ["trust++"],
  vote: ["trust++"],
};

function unlessBounded(cutoffs: Cutoffs, probes: Matrix, level: number): Warning[] {
  if (!cutoffsAt(cutoffs, probes, level).data.includes(-Infinity)) return [];
  const advice = `Each needs ${scoresNeeded(level)} simulations near it with a finite statistic.`;
  return [
    { code: "too-few-rows", message: `Some parameters have no finite cutoff, so every set holds them. ${advice}` },
  ];
}

/**
 * Likelihood-free frequentist inference: sets that hold the true parameters with probability `level`, however
 * poor the statistic (Izbicki, "Machine Learning Beyond Point Predictions", section 9.3). The simulations must
 * not be those that the statistic was learned from. Unlike the printed TRUST, leaves are calibrated on
 * simulations that did not grow the tree, and at the conformal rank.
 * @example
 * calibrateConfidenceSets(more, { statistic: waldo(simulations) }).predict([observed], parameterGrid([[-3, 3]]));
 */
export function calibrateConfidenceSets(simulations: SimulationsLike, options: ConfidenceSetOptions): ConfidenceSets {
  const all = toSimulations("simulations", simulations);
  const { parameters, data } = all;
  const { statistic, ...settings } = readOptions("calibrateConfidenceSets", options, {
    ...progressChecks(),
    statistic: readStatistic,
    level,
    method: oneOf(["trust", "trust++", "quantile-regression", "monte-carlo"], "trust"),
    learner: optional(withMethods<QuantileLearner>("fit")),
    leafSize: optional(integer({ min: 1 })),
    trees: optional(integer({ min: 1, max: 10_000 })),
    vote: optional(oneOrMore(number({ above: 0, max: 1 }), 100)),
    nuisance: (value) => value,
    seed,
  });
  for (const [name, methods] of Object.entries(USED_BY)) {
    if (settings[name as keyof typeof USED_BY] === undefined || methods.includes(settings.method)) continue;
    throw invalidOption(`The method "${settings.method}" does not use ${name}.`);
  }
  if (settings.method === "trust++") checkRoom(data.rows, settings.trees ?? 200);
  const learned: Partial<Learned> = Reflect.get(statistic, STATE) ?? {};
  const nuisance =
    settings.nuisance === undefined
      ? undefined
      : readNuisance(settings.nuisance, parameters, learned.dimension, settings.seed);
  const points = nuisance ? takeColumns(parameters, nuisance.interest) : parameters;
  const values = new Float64Array(data.rows);
  for (const [start, end] of blocks(data.rows, 256)) {
    report(settings, (0.5 * start) / data.rows);
    values.set(plausibility(statistic, nuisance, sliceRows(data, start, end), sliceRows(points, start, end)), start);
  }
  const { cutoffs, cover } = fitCutoffs(parameters, values, settings, {
    ...stage(settings, 0.5, 1),
    seed: settings.seed,
  });
  const warnings = unlessBounded(cutoffs, cover ?? sliceRows(parameters, 0, Math.min(200, data.rows)), settings.level);
  if (learned.fingerprint === fingerprint(all)) {
    const message = "The statistic was learned from these simulations, so sets may be too small. Use another seed.";
    warnings.push({ code: "reused-simulations", message });
  }
  // A leaf that meets a point of interest also holds that point with the nuisance values of any of its own points.
  const span =
    nuisance?.cutoff === "minimum" && cover ? distinctRows(takeColumns(cover, nuisance.columns)) : nuisance?.values;
  const shape = { parameters: parameters.columns, data: data.columns };
  report(settings, 1);
  return new ConfidenceSets({
    statistic,
    method: settings.method,
    level: settings.level,
    cutoffs,
    shape,
    nuisance,
    span,
    warnings,
  });
}

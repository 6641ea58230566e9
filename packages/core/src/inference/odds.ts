/** Statistics from a classifier's odds, which are proportional to the likelihood. */

import { checkRoom } from "../distributions/parameters.js";
import type { Classifier, ClassifierLearner } from "../learners/learner.js";
import { neuralNetworkClassifier } from "../learners/neural/network.js";
import { checkNotEmpty, type Matrix, type MatrixLike, tabulate, toMatrix } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { asFeatures } from "../runtime/features.js";
import { integer, optional, readOptions, seed, withMethods } from "../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../runtime/progress.js";
import { permutation } from "../runtime/random.js";
import { blocks, range, rowOf, sliceRows, takeRows } from "../runtime/rows.js";
import { fingerprint, type SimulationsLike, toSimulations } from "./simulations.js";
import { LearnedStatistic, largest, logMeanExp, tile } from "./statistic.js";

export interface OddsOptions extends ProgressOptions {
  /** Tells simulated pairs of parameters and data from shuffled ones; a neural network by default. */
  learner?: ClassifierLearner;
  /** How many independent observations lie end to end in a row of the simulations' data; 1 by default. */
  observations?: number;
  /**
   * The parameters over which the likelihood is maximized, or averaged with equal weights. By default 200 of the
   * simulated ones. Each costs a prediction for every observation that the statistic sees.
   */
  grid?: MatrixLike;
  seed?: number;
}

interface State {
  readonly model: Classifier;
  /** The columns of one observation. */
  readonly width: number;
  readonly grid: Matrix;
  /** With `"marginal"`, the odds of a single observation are already its Bayes factor. */
  readonly denominator: "maximum" | "mean" | "marginal";
}

/** Keeps the log odds finite when the classifier is certain. */
const LEAST_PROBABILITY = 1e-15;

/** Made by {@link likelihoodRatio} and {@link bayesFactor}. */
export class OddsStatistic extends LearnedStatistic<State> {
  static readonly kind = "odds-statistic";

  /** The log statistic. A row of `data` may hold any number of observations, end to end. */
  evaluate(data: MatrixLike, parameters: MatrixLike): Float64Array {
    const { width, grid, denominator } = this.state;
    const [rows, points, candidates] = this.read(data, parameters);
    if (rows.rows > 0 && rows.columns % width !== 0) {
      throw invalidInput(
        `data has ${rows.columns} columns, which is not a multiple of the ${width} of an observation.`,
      );
    }
    const values = this.#logOdds(rows, points);
    if (denominator === "marginal" && rows.columns === width) return values;
    for (const [start, end] of blocks(rows.rows, grid.rows)) {
      const rivals = this.#logOdds(sliceRows(rows, start, end), tile(grid, end - start));
      for (let row = start; row < end; row++) {
        const own = rowOf({ data: rivals, rows: end - start, columns: grid.rows }, row - start);
        const bar = denominator === "maximum" ? largest(own) : logMeanExp(own);
        for (let i = row * candidates; i < (row + 1) * candidates; i++) {
          // A candidate that beats the whole grid is itself the maximum.
          values[i] = denominator === "maximum" ? Math.min(0, values[i] - bar) : values[i] - bar;
        }
      }
    }
    return values;
  }

  /** Summed over the observations of a row. */
  #logOdds(data: Matrix, parameters: Matrix): Float64Array {
    const { model, width, dimension } = this.state;
    const [candidates, observations, real] = [
      parameters.rows / data.rows,
      data.columns / width,
      model.classes.indexOf(1),
    ];
    const totals = new Float64Array(parameters.rows);
    for (const [start, end] of blocks(parameters.rows * observations, dimension + width)) {
      const pairs = tabulate(end - start, dimension + width, (offset, column) => {
        const point = Math.floor((start + offset) / observations);
        if (column < dimension) return parameters.data[point * dimension + column];
        const observation = Math.floor(point / candidates) * observations + ((start + offset) % observations);
        return data.data[observation * width + column - dimension];
      });
      const shares = toMatrix("The classifier's probabilities", model.probabilities(asFeatures(pairs)), 2).data;
      const share = (index: number): number => Math.max(LEAST_PROBABILITY, shares[index]);
      for (let i = 0; i < pairs.rows; i++) {
        totals[Math.floor((start + i) / observations)] += Math.log(share(2 * i + real) / share(2 * i + 1 - real));
      }
    }
    return totals;
  }
}

function fitOdds(caller: "likelihoodRatio" | "bayesFactor", simulations: unknown, options: unknown): OddsStatistic {
  const all = toSimulations("simulations", simulations);
  const [{ parameters, data }, dimension] = [all, all.parameters.columns];
  const {
    learner = neuralNetworkClassifier(),
    observations,
    grid,
    ...fitting
  } = readOptions(caller, options, {
    ...progressChecks(),
    learner: optional(withMethods<ClassifierLearner>("fit")),
    observations: integer({ min: 1 }, 1),
    grid: optional((value, name) => toMatrix(name, value, dimension)),
    seed,
  });
  const [width, count] = [data.columns / observations, data.rows * observations];
  if (!Number.isInteger(width))
    throw invalidInput(`${data.columns} columns of data are not ${observations} observations.`);
  if (grid) checkNotEmpty("grid", grid.rows);
  checkRoom(2 * count, dimension + width);
  const shuffled = permutation(count, fitting.seed);
  const pairs = tabulate(2 * count, dimension + width, (row, column) => {
    const index = row >> 1;
    if (column < dimension) return parameters.data[Math.floor(index / observations) * dimension + column];
    return data.data[(row % 2 === 1 ? index : shuffled[index]) * width + column - dimension];
  });
  const labels = range(2 * count).map((row) => row % 2);
  return new OddsStatistic({
    model: learner.fit(asFeatures(pairs), labels, { ...fitting, classes: [0, 1] }),
    grid: grid ? tile(grid, 1) : takeRows(parameters, permutation(data.rows, fitting.seed, 1).subarray(0, 200)),
    denominator: caller === "likelihoodRatio" ? "maximum" : grid ? "mean" : "marginal",
    width,
    dimension,
    fingerprint: fingerprint(all),
  });
}

/**
 * The log of the likelihood over its maximum, learned from simulations (Dalmasso et al., "Likelihood-free
 * frequentist inference").
 * @example
 * likelihoodRatio(simulations).evaluate([[0.4]], [[0], [1]]);
 */
export function likelihoodRatio(simulations: SimulationsLike, options?: OddsOptions): OddsStatistic {
  return fitOdds("likelihoodRatio", simulations, options);
}

/**
 * The log of the likelihood over its mean under the prior. For one observation and no `grid`, that is the log odds
 * themselves, which makes it much cheaper than the likelihood ratio.
 * @example
 * bayesFactor(simulations).evaluate([[0.4]], [[0], [1]]);
 */
export function bayesFactor(simulations: SimulationsLike, options?: OddsOptions): OddsStatistic {
  return fitOdds("bayesFactor", simulations, options);
}

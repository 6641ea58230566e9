import type { ContinuousDistribution } from "../distributions/batch.js";
import type { HasDensity, HasSample } from "../distributions/distribution.js";
import { gridDistribution } from "../distributions/grid.js";
import { kernelDistribution } from "../distributions/mixture.js";
import { checkRoom } from "../distributions/parameters.js";
import { type Classifier, type ClassifierLearner, type FitOptions, readRegression } from "../learners/learner.js";
import { neuralNetworkClassifier } from "../learners/neural/network.js";
import { type Matrix, toMatrix, toVector, type VectorLike } from "../runtime/arrays.js";
import { invalidOption } from "../runtime/errors.js";
import { type FeaturesLike, type Schema, toFeatures } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import { integer, isObject, number, oneOf, optional, readOptions, seed, withMethods } from "../runtime/options.js";
import { rowKeys } from "../runtime/random.js";
import { blocks } from "../runtime/rows.js";
import { memberOptions, withColumn } from "./regressions.js";
import { evenGrid, rangeScale, standardScale } from "./target-scale.js";

type Reference = HasDensity & HasSample;

export interface RatioDensityOptions {
  /**
   * Tells real pairs of inputs and target from artificial ones; a neural network by default. No column alone tells
   * them apart, so trees, which split on one at a time, do much worse.
   */
  learner?: ClassifierLearner;
  /**
   * Where artificial targets come from: a kernel density of the training targets (`"marginal"`, the default),
   * `"uniform"` on the grid, or a distribution with one row that covers every possible target.
   */
  reference?: "marginal" | "uniform" | Reference;
  /** Artificial rows for each real one; 3 by default. */
  copies?: number;
  /** The density is 0 outside the training targets' range, widened on each side by this share; 0.1 by default. */
  margin?: number;
  /** Grid points, each of which costs one prediction for each row; 150 by default. */
  points?: number;
  seed?: number;
}

interface State {
  readonly schema: Schema;
  readonly model: Classifier;
  readonly grid: Float64Array;
  /** The reference density on the grid. */
  readonly reference: Float64Array;
}

/** Keeps the odds finite and positive when the classifier is certain. */
const LEAST_PROBABILITY = 1e-6;

export class RatioDensityModel extends Fitted<State> {
  static readonly kind = "ratio-density";

  /** The reference density times the odds of being real. Normalizing also takes care of unequal class sizes. */
  distribution(x: FeaturesLike): ContinuousDistribution {
    const { schema, model, grid, reference } = this.state;
    const features = toFeatures(schema, x);
    const [rows, columns, real] = [features.rows, grid.length, model.classes.indexOf(1)];
    checkRoom(rows, columns);
    const data = new Float64Array(rows * columns);
    for (const [start, end] of blocks(rows, columns)) {
      const some = features.data.subarray(start * features.columns, end * features.columns);
      const pairs = withColumn({ ...features, data: some, rows: end - start }, columns, (_, point) => grid[point]);
      const shares = toMatrix("The classifier's probabilities", model.probabilities(pairs), 2).data;
      for (let i = 0; i < pairs.rows; i++) {
        const p = Math.min(1 - LEAST_PROBABILITY, Math.max(LEAST_PROBABILITY, shares[2 * i + real]));
        data[start * columns + i] = (reference[i % columns] * p) / (1 - p);
      }
    }
    return gridDistribution({ grid, density: { data, rows, columns }, keys: rowKeys(features) });
  }
}

function readReference(value: unknown, name: string): Required<RatioDensityOptions>["reference"] {
  if (!isObject(value)) return oneOf(["marginal", "uniform"], "marginal")(value, name);
  if (value.rows !== 1 || value.outputs !== 1) throw invalidOption(`${name} must have one row and one output.`);
  return withMethods<Reference>("sample", "logDensity")(value, name);
}

function densityOn(grid: Float64Array, distribution: Reference): Float64Array {
  const logs = distribution.logDensity({ data: grid, rows: 1, count: grid.length, outputs: 1 });
  return toVector("The reference's density", Array.from(logs, Math.exp), grid.length);
}

/** A kernel density with Silverman's bandwidth, but no narrower than the grid. */
function marginal(y: Matrix, grid: Float64Array): Reference {
  const bandwidth = Math.max(1.06 * standardScale(y).unit[0] * y.rows ** -0.2, grid[1] - grid[0]);
  return kernelDistribution({ points: y, weights: [new Float64Array(y.rows).fill(1)], bandwidth, keys: [0] });
}

/**
 * A conditional density from any classifier, by the ratio trick: the odds that a pair of inputs and target is
 * real, rather than drawn from a reference, are proportional to the ratio of the two densities.
 * @example
 * ratioDensity().fit(x, y).distribution(fresh).cdf(actual);
 */
export function ratioDensity(options?: RatioDensityOptions): {
  fit(x: FeaturesLike, y: VectorLike, options?: FitOptions): RatioDensityModel;
} {
  const {
    learner = neuralNetworkClassifier(),
    copies,
    ...settings
  } = readOptions("ratioDensity", options, {
    learner: optional(withMethods<ClassifierLearner>("fit")),
    reference: readReference,
    copies: integer({ min: 1, max: 1000 }, 3),
    margin: number({ min: 0, max: 10 }, 0.1),
    points: integer({ min: 2, max: 10_000 }, 150),
    seed,
  });
  return {
    fit(inputs, targets, fitting) {
      const { x, y, schema, ...training } = readRegression(inputs, targets, fitting);
      checkRoom(x.rows, (copies + 1) * (x.columns + 1));
      const column = { data: y, rows: y.length, columns: 1 };
      const grid = evenGrid(rangeScale(column, settings.margin), settings.points);
      const chosen = settings.reference === "marginal" ? marginal(column, grid) : settings.reference;
      const source =
        chosen === "uniform" ? gridDistribution({ grid, density: [grid.map(() => 1)], keys: [0] }) : chosen;
      const draws = source.sample(x.rows * copies, { seed: training.seed ?? settings.seed }).data;
      const pairs = withColumn(x, copies + 1, (row, copy) => (copy === copies ? y[row] : draws[row * copies + copy]));
      const labels = Array.from({ length: pairs.rows }, (_, i) => Number(i % (copies + 1) === copies));
      const weight = new Float64Array(training.weight.length * (copies + 1)).map(
        (_, i) => training.weight[Math.floor(i / (copies + 1))],
      );
      const model = learner.fit(pairs, labels, { ...memberOptions({ ...training, weight }), classes: [0, 1] });
      return new RatioDensityModel({ schema, model, grid, reference: densityOn(grid, source) });
    },
  };
}

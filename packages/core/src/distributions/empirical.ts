import { type MatrixLike, NO_NUMBERS } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { checkFields, integer, isObject } from "../runtime/options.js";
import { BatchDistribution, type Keyed } from "./batch.js";
import type { Samples } from "./distribution.js";
import { toOutcomes } from "./outcomes.js";
import { ownWeights, type SparseWeights, sharedWeights, toParameter } from "./parameters.js";

/** Give each row's own `samples`, or `points` that all rows share with each row's `weights` on them. */
export interface EmpiricalParameters extends Keyed {
  /** For one output, a matrix with a column for each draw; for any number of outputs, {@link Samples}. */
  samples?: MatrixLike | Samples;
  /** A vector for one output, or a matrix. */
  points?: MatrixLike;
  /** A column for each draw or point, or sparse weights on the points. Each row is scaled to sum to 1. */
  weights?: MatrixLike | SparseWeights;
}

function toSamples(samples: unknown): Samples {
  if (!isObject(samples) || !("count" in samples)) {
    const { data, rows, columns } = toParameter("samples", samples);
    return { data, rows, count: columns, outputs: 1 };
  }
  const rows = integer({ min: 0 })(samples.rows, "samples.rows");
  const checked = toOutcomes("samples", samples, {
    rows,
    outputs: integer({ min: 1 })(samples.outputs, "samples.outputs"),
  });
  return { ...checked, data: checked.data.slice() };
}

/**
 * Distributions that put all their mass on given outcomes, such as an ensemble's members. They have no density.
 * @example
 * empiricalDistribution({ samples: [[3, 1, 2, 4]] }).quantile(0.5); // 2
 */
export function empiricalDistribution(parameters: EmpiricalParameters): BatchDistribution {
  checkFields("empiricalDistribution", parameters, ["samples", "points", "weights", "keys"]);
  const { samples, points, weights, keys } = parameters;
  if ((samples === undefined) === (points === undefined)) throw invalidInput("Give exactly one of samples and points.");
  if (points !== undefined) {
    const { data, rows, columns } = toParameter("points", points);
    const shared = sharedWeights(weights, rows);
    return new BatchDistribution(shared[0].length - 1, columns, keys, (families, selected) =>
      families.empirical(data, columns, ...selected.weights(shared)),
    );
  }
  const { data, rows, count, outputs } = toSamples(samples);
  const shape = { rows, columns: count, sign: "zero or more" } as const;
  const own = ownWeights(rows, count, weights === undefined ? NO_NUMBERS : toParameter("weights", weights, shape).data);
  return new BatchDistribution(rows, outputs, keys, (families, selected) =>
    families.empirical(selected.of(data), outputs, ...selected.weights(own)),
  );
}

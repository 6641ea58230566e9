import type { MatrixLike } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { checkFields } from "../runtime/options.js";
import { ContinuousDistribution, type Keyed } from "./batch.js";
import { toParameter } from "./parameters.js";

export interface GridParameters extends Keyed {
  /** Rising outcomes: a vector that all rows share, or a matrix with each row's own. */
  grid: MatrixLike;
  /** A column for each grid point. Each row is scaled to integrate to 1. */
  density: MatrixLike;
}

/**
 * Densities that are linear between grid points and zero outside them. The cdf and quantiles are exact.
 * @example
 * gridDistribution({ grid: [0, 1, 2], density: [[0, 1, 0]] }).cdf([0.5]); // 0.125
 */
export function gridDistribution(parameters: GridParameters): ContinuousDistribution {
  checkFields("gridDistribution", parameters, ["grid", "density", "keys"]);
  const grid = toParameter("grid", parameters.grid);
  const size = grid.columns === 1 ? grid.rows : grid.columns;
  if (size < 2) throw invalidInput("grid needs at least 2 points.");
  const { data, rows } = toParameter("density", parameters.density, { columns: size, sign: "zero or more" });
  return new ContinuousDistribution(rows, 1, parameters.keys, (families, selected) =>
    families.grid(grid.data.length === size ? grid.data : selected.of(grid.data), selected.of(data), size),
  );
}

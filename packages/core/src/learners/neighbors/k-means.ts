import {
  checkNotEmpty,
  type Matrix,
  type MatrixLike,
  toMatrix,
  toWeights,
  type VectorLike,
} from "../../runtime/arrays.js";
import { Fitted } from "../../runtime/fitted.js";
import { call } from "../../runtime/kernel.js";
import { integer, readOptions, seed } from "../../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../../runtime/progress.js";
import { neighborsKernel } from "../../wasm/neighbors.js";
import { searchPoints } from "./search.js";

export interface KMeansOptions extends ProgressOptions {
  /** 8 by default. There are fewer if there are fewer distinct points. */
  clusters?: number;
  /** Runs from different starting centers, of which the best is kept; 5 by default. */
  restarts?: number;
  /** The most steps of one run; 100 by default. */
  iterations?: number;
  weight?: VectorLike;
  seed?: number;
}

/** Made by {@link kMeans}. */
export class Clustering extends Fitted<{ centers: Matrix; assignments: Uint32Array; inertia: number }> {
  static readonly kind = "k-means";

  /** One row for each cluster. */
  get centers(): Matrix {
    return { ...this.state.centers, data: this.state.centers.data.slice() };
  }

  /** The cluster of each point that was clustered. */
  get assignments(): Uint32Array {
    return this.state.assignments.slice();
  }

  /** The weighted sum of squared distances from the points to their centers. */
  get inertia(): number {
    return this.state.inertia;
  }

  /** The cluster with the nearest center, for each point. */
  predict(points: MatrixLike): Uint32Array {
    return searchPoints(this.state.centers, points, 1).indices;
  }
}

/**
 * Clusters points, unscaled, by Lloyd's algorithm with the seeding of Arthur and Vassilvitskii,
 * "k-means++: the advantages of careful seeding".
 * @example
 * kMeans([0, 1, 10, 11], { clusters: 2 }).inertia; // 1
 */
export function kMeans(points: MatrixLike, options?: KMeansOptions): Clustering {
  const { data, rows, columns } = toMatrix("points", points);
  checkNotEmpty("points", rows);
  const settings = readOptions("kMeans", options, {
    clusters: integer({ min: 1 }, 8),
    restarts: integer({ min: 1, max: 10_000 }, 5),
    iterations: integer({ min: 0 }, 100),
    weight: (value) => toWeights(value, rows),
    seed,
    ...progressChecks(),
  });
  const { centers, ...rest } = call(neighborsKernel, (wasm, { progress }) =>
    wasm.fitKMeans(data, columns, settings.weight, settings, progress(settings)),
  );
  return new Clustering({ centers: { data: centers, rows: centers.length / columns, columns }, ...rest });
}

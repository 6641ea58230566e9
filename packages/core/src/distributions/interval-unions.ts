import { checkList, toMatrix, toVector, type VectorLike } from "../runtime/arrays.js";
import { invalidInput, type Warning } from "../runtime/errors.js";

/** Row `i` has the pairs of `ends` from `starts[i]` up to `starts[i + 1]`. An empty row has one crossed pair. */
export interface Pieces {
  readonly starts: Uint32Array;
  readonly ends: Float64Array;
}

/** One piece for each row. */
export function singlePieces(rows: number, lower: (row: number) => number, upper: (row: number) => number): Pieces {
  return {
    starts: new Uint32Array(rows + 1).map((_, row) => row),
    ends: new Float64Array(2 * rows).map((_, at) => (at % 2 === 0 ? lower : upper)(at >> 1)),
  };
}

/** For each row, a union of disjoint closed intervals. It may be empty or unbounded. */
export class IntervalUnions {
  /** The least outcome of each region. Outcomes between `lower` and `upper` may lie in a gap. */
  readonly lower: Float64Array;
  /** The greatest outcome of each region; below `lower` if the region is empty. */
  readonly upper: Float64Array;
  readonly warnings: Warning[];
  readonly #pieces: Pieces;

  /** Used by functions such as {@link intervalUnions}. */
  constructor(pieces: Pieces, warnings: Warning[] = []) {
    const { starts, ends } = pieces;
    this.lower = Float64Array.from(starts.subarray(0, -1), (start) => ends[2 * start]);
    this.upper = Float64Array.from(starts.subarray(1), (next) => ends[2 * next - 1]);
    this.warnings = warnings;
    this.#pieces = pieces;
  }

  get rows(): number {
    return this.lower.length;
  }

  #ofRow(row: number): [lower: number, upper: number][] {
    const { starts, ends } = this.#pieces;
    const found: [number, number][] = [];
    for (let at = 2 * starts[row]; at < 2 * starts[row + 1]; at += 2) {
      if (ends[at] <= ends[at + 1]) found.push([ends[at], ends[at + 1]]);
    }
    return found;
  }

  /** Each row's intervals, in rising order. */
  pieces(): [lower: number, upper: number][][] {
    return Array.from(this.lower, (_, row) => this.#ofRow(row));
  }

  /** Whether each row's region holds that row's outcome. */
  contains(y: VectorLike): boolean[] {
    return Array.from(toVector("y", y, this.rows), (value, row) =>
      this.#ofRow(row).some(([lower, upper]) => lower <= value && value <= upper),
    );
  }

  /** The total length of each row's pieces, without the gaps. */
  size(): Float64Array {
    return this.lower.map((_, row) => this.#ofRow(row).reduce((total, [lower, upper]) => total + (upper - lower), 0));
  }
}

/**
 * Regions from each row's disjoint intervals in rising order, such as the `pieces` of a table's prediction.
 * @example
 * intervalUnions([[[0, 1], [3, 5]]]).size(); // 3
 */
export function intervalUnions(pieces: ArrayLike<ArrayLike<VectorLike>>): IntervalUnions {
  checkList("pieces", pieces);
  const [starts, ends]: number[][] = [[0], []];
  for (let row = 0; row < pieces.length; row++) {
    const { data } = toMatrix(`pieces[${row}]`, pieces[row], 2, "infinite");
    if (data.some((end, at) => end < data[at - 1] || end === (at % 2 === 0 ? Infinity : -Infinity))) {
      throw invalidInput(`pieces[${row}] must be pairs of a lower and an upper end, in rising order.`);
    }
    for (const end of data.length > 0 ? data : [Infinity, -Infinity]) ends.push(end);
    starts.push(ends.length / 2);
  }
  return new IntervalUnions({ starts: Uint32Array.from(starts), ends: Float64Array.from(ends) });
}

/** Estimates of the statistic's lower quantile at any parameters. */

import { conformalRank } from "../conformal/quantile.js";
import type { FitOptions, QuantileLearner, QuantileRegressor } from "../learners/learner.js";
import { searchPoints } from "../learners/neighbors/search.js";
import { holdOut } from "../learners/splits.js";
import { quantileBoosting } from "../learners/trees/boosting.js";
import { decisionTree } from "../learners/trees/decision-tree.js";
import { randomForest } from "../learners/trees/forest.js";
import type { TreeModel } from "../learners/trees/tree-model.js";
import { type Matrix, toMatrix } from "../runtime/arrays.js";
import { blocks, sliceRows, take, takeRows } from "../runtime/rows.js";
import { asFeatures, deviations, range, rowOf, tabulate } from "./matrices.js";
import type { CutoffMethod } from "./methods.js";

export interface CutoffSettings {
  readonly method: CutoffMethod;
  readonly level: number;
  readonly learner?: QuantileLearner;
  readonly leafSize?: number;
  readonly trees?: number;
  readonly vote?: number;
}

/** Cells are the leaves of trees, or the nearest of some `points`. */
type Partition = { readonly trees: TreeModel } | { readonly points: Matrix; readonly units: readonly number[] };

interface Local {
  readonly partition: Partition;
  /** The calibration values, ascending. */
  readonly values: Float64Array;
  /** Their parameters. */
  readonly parameters: Matrix;
  /** In how many trees a simulation must share a cell with the parameters to count for them. */
  readonly votes: number;
}

/** A quantile that `model` puts below `least` stands for minus infinity. */
export type Cutoffs = Local | { readonly model: QuantileRegressor; readonly least: number };

function inUnits({ data, rows, columns }: Matrix, units: readonly number[]): Matrix {
  return tabulate(rows, columns, (row, column) => data[row * columns + column] / units[column]);
}

function cellsOf(partition: Partition, parameters: Matrix): { data: Uint32Array; columns: number } {
  if ("trees" in partition) return partition.trees.leaves(parameters);
  return { data: searchPoints(partition.points, inUnits(parameters, partition.units), 1).indices, columns: 1 };
}

/** The last row that has each key. */
export function distinctRows(
  matrix: Matrix,
  keyOf: (row: number) => unknown = (row) => rowOf(matrix, row).join(),
): Matrix {
  return takeRows(matrix, [...new Map(range(matrix.rows).map((row) => [keyOf(row), row])).values()]);
}

/** Learners need finite targets. Infinity becomes the largest finite value, and minus infinity one well below `least`. */
function finiteTargets(values: Float64Array): { targets: Float64Array; least: number } {
  const finite = values.filter(Number.isFinite).sort();
  const [least, most] = [finite[0] ?? 0, finite.at(-1) ?? 0];
  const targets = values.map((value) => (value === -Infinity ? least - (most - least || 1) : Math.min(most, value)));
  return { targets, least: values.includes(-Infinity) ? least : -Infinity };
}

/** `cover` has a point in every cell, if there is just one partition. */
export function fitCutoffs(
  parameters: Matrix,
  values: Float64Array,
  { method, level, learner, leafSize = 100, trees = 200, vote = 0.5 }: CutoffSettings,
  fitting: FitOptions,
): { cutoffs: Cutoffs; cover?: Matrix } {
  const local = (partition: Partition, rows: number[], votes = 1): Local => {
    rows.sort((a, b) => values[a] - values[b] || 0);
    return { partition, values: take(values, rows), parameters: takeRows(parameters, rows), votes };
  };
  if (method === "quantile-regression") {
    const [{ targets, least }, options] = [finiteTargets(values), { ...fitting, probabilities: [1 - level] }];
    return { cutoffs: { model: (learner ?? quantileBoosting()).fit(asFeatures(parameters), targets, options), least } };
  }
  if (method === "monte-carlo") {
    const [cover, units] = [distinctRows(parameters), deviations(parameters)];
    return { cutoffs: local({ points: inUnits(cover, units), units }, range(values.length)), cover };
  }
  const { train, test } = holdOut(values.length, { share: 0.5, seed: fitting.seed });
  const [x, y] = [takeRows(parameters, train), finiteTargets(take(values, train)).targets];
  if (method === "trust++") {
    const forest = randomForest({ trees, leafSize, columnShare: 1 }).fit(x, y, fitting);
    return { cutoffs: local({ trees: forest }, [...test], Math.ceil(vote * trees)) };
  }
  const tree = decisionTree({ leafSize }).fit(x, y, fitting);
  const leaves = tree.leaves(x).data;
  return { cutoffs: local({ trees: tree }, [...test]), cover: distinctRows(x, (row) => leaves[row]) };
}

let remembered: WeakMap<Local, number[][][]> | undefined;

/** For each tree and cell, the positions of the calibration values in it. */
function membersOf(local: Local): number[][][] {
  remembered ??= new WeakMap();
  const known = remembered.get(local);
  if (known) return known;
  const { data, columns } = cellsOf(local.partition, local.parameters);
  const members = range(columns).map((): number[][] => []);
  for (let i = 0; i < data.length; i++) {
    members[i % columns][data[i]] ??= [];
    members[i % columns][data[i]].push(Math.floor(i / columns));
  }
  remembered.set(local, members);
  return members;
}

/** Calls `visit` with the ascending positions of the calibration values that count for each row. */
function forNeighbors(
  local: Local,
  parameters: Matrix,
  visit: (row: number, positions: ArrayLike<number>) => void,
): void {
  const members = membersOf(local);
  const [tally, found] = [new Uint32Array(local.values.length), new Uint32Array(local.values.length)];
  for (const [start, end] of blocks(parameters.rows, members.length)) {
    const { data: cells, columns } = cellsOf(local.partition, sliceRows(parameters, start, end));
    for (let row = 0; row < end - start; row++) {
      if (columns === 1) {
        visit(start + row, members[0][cells[row]] ?? []);
        continue;
      }
      tally.fill(0);
      for (let tree = 0; tree < columns; tree++) {
        const positions = members[tree][cells[row * columns + tree]] ?? [];
        for (let i = 0; i < positions.length; i++) tally[positions[i]]++;
      }
      let count = 0;
      for (let i = 0; i < tally.length; i++) if (tally[i] >= local.votes) found[count++] = i;
      visit(start + row, found.subarray(0, count));
    }
  }
}

/**
 * Zero-based ranks among `count` values that enclose the `share`-quantile with probability `confidence`.
 * The number of values below that quantile is binomial. A rank outside the values means no bound.
 */
function enclosingRanks(count: number, share: number, confidence: number): [lower: number, upper: number] {
  const tail = (1 - confidence) / 2;
  let [lower, below, total, logMass] = [-1, 0, 0, count * Math.log1p(-share)];
  for (; below < count; below++) {
    total += Math.exp(logMass);
    if (total <= tail) lower = below;
    if (total >= 1 - tail) break;
    logMass += Math.log(((count - below) * share) / ((below + 1) * (1 - share)));
  }
  return [lower, below];
}

/** A column with the cutoff of each row and, given a `confidence`, two more with its lower and upper bound. */
export function cutoffsAt(cutoffs: Cutoffs, parameters: Matrix, level: number, confidence?: number): Matrix {
  if ("model" in cutoffs) {
    const found = toMatrix("The learner's quantiles", cutoffs.model.quantiles(asFeatures(parameters), [1 - level]), 1);
    return { ...found, data: found.data.map((cutoff) => (cutoff < cutoffs.least ? -Infinity : cutoff)) };
  }
  const ranksOf = (count: number): number[] => {
    const rank = count - conformalRank(count, level);
    if (confidence === undefined) return [rank];
    const [lower, upper] = enclosingRanks(count, 1 - level, confidence);
    return [rank, Math.min(lower, rank), Math.max(upper, rank)];
  };
  const [known, result] = [new Map<number, number[]>(), tabulate(parameters.rows, confidence ? 3 : 1, () => 0)];
  forNeighbors(cutoffs, parameters, (row, positions) => {
    const ranks = known.get(positions.length) ?? ranksOf(positions.length);
    known.set(positions.length, ranks);
    const valueAt = (rank: number): number =>
      rank < 0 ? -Infinity : rank >= positions.length ? Infinity : cutoffs.values[positions[rank]];
    rowOf(result, row).set(ranks.map(valueAt));
  });
  return result;
}

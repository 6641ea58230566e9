/** Runs a user's simulator in batches. */

import { checkRoom } from "../distributions/parameters.js";
import { checkNotEmpty, type Matrix, type MatrixLike, tabulate, toMatrix, type VectorLike } from "../runtime/arrays.js";
import { invalidInput, invalidOption, LeewayError } from "../runtime/errors.js";
import { seed as checkSeed, integer, optional, readOptions, withMethods } from "../runtime/options.js";
import { type ProgressOptions, progressChecks, report } from "../runtime/progress.js";
import { deriveSeed, uniforms } from "../runtime/random.js";
import { range, takeRows, toNested } from "../runtime/rows.js";
import { count } from "../runtime/wording.js";
import type { Simulations } from "./simulations.js";

/** Seeded draws. A simulator that uses no others repeats itself for the same `seed` and `batchSize`. */
export interface Random {
  /** From 0 up to 1. */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
}

export interface Simulator {
  /** One draw of the parameters: a number, or a list. Not needed if you give the parameters yourself. */
  prior?(random: Random): number | VectorLike;
  /** For each row of parameters, a row of data or of summaries of it. */
  simulate(parameters: number[][], random: Random): MatrixLike | PromiseLike<MatrixLike>;
}

/**
 * A source of seeded draws, as simulators are given.
 * @example
 * seededRandom(7).normal();
 */
export function seededRandom(seed = 0): Random {
  checkSeed(seed);
  let block: Float64Array = new Float64Array(0);
  let [used, stream] = [0, 0];
  const uniform = (): number => {
    if (used === block.length) [block, used] = [uniforms(1024, seed, stream++), 0];
    return block[used++];
  };
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

export interface BatchOptions extends ProgressOptions {
  /** The most rows in one call of the simulator; 1,000 by default. */
  batchSize?: number;
  /** Give each stage of an analysis its own, so that they get different simulations. */
  seed?: number;
}

export function batchChecks() {
  return { ...progressChecks(), batchSize: integer({ min: 1, max: 1e6 }, 1000), seed: checkSeed };
}

/** `total` simulations, a batch at a time, from the prior or from the rows that `given` picks. */
export async function* batches(
  simulator: Simulator,
  total: number,
  { batchSize, seed }: { batchSize: number; seed: number },
  given?: (rows: number[]) => Matrix,
): AsyncGenerator<Simulations> {
  withMethods(...(given ? ["simulate"] : ["prior", "simulate"]))(simulator, "simulator");
  let first: Simulations | undefined;
  for (let start = 0, index = 0; start < total; start += batchSize, index += 2) {
    const rows = range(Math.min(batchSize, total - start)).map((row) => start + row);
    const [forPrior, forData] = [index, index + 1].map((stream) => seededRandom(deriveSeed(seed, stream)));
    const drawn = given?.(rows) ?? rows.map(() => simulator.prior?.(forPrior));
    const parameters = toMatrix("The prior's draws", drawn, first?.parameters.columns);
    const result = await simulator.simulate(toNested(parameters), forData);
    const data = toMatrix(`The simulator's data (batch from row ${start})`, result, first?.data.columns);
    if (data.rows !== rows.length) {
      throw invalidInput(`The simulator gave ${count(data.rows, "row")} for ${rows.length}. Return one for each.`);
    }
    first ??= { parameters, data };
    yield { parameters, data };
  }
}

export interface SimulateOptions extends BatchOptions {
  /** How many parameters to draw from the prior. */
  count?: number;
  /** In place of `count`, the parameters to simulate at. */
  parameters?: MatrixLike;
  /** How often each row of `parameters` is simulated; 1 by default. */
  repeats?: number;
}

/**
 * Draws parameters and simulates data from each. The simulator may be async; its errors pass through.
 * @example
 * await simulate({ prior: (r) => r.normal(), simulate: (rows, r) => rows.map(([m]) => m + r.normal()) }, { count: 500 });
 */
export async function simulate(simulator: Simulator, options: SimulateOptions): Promise<Simulations> {
  const { parameters, repeats, ...settings } = readOptions("simulate", options, {
    ...batchChecks(),
    count: optional(integer({ min: 1 })),
    parameters: optional((value, name) => toMatrix(name, value)),
    repeats: optional(integer({ min: 1 })),
  });
  if ((settings.count === undefined) === (parameters === undefined) || (repeats && !parameters)) {
    throw invalidOption("simulate takes either count, or parameters with optional repeats.");
  }
  const rows = settings.count ?? (parameters?.rows ?? 0) * (repeats ?? 1);
  checkNotEmpty("parameters", rows);
  checkRoom(rows, 2);
  const given =
    parameters &&
    ((some: number[]) =>
      takeRows(
        parameters,
        some.map((row) => row % parameters.rows),
      ));
  let [all, done]: [Simulations | undefined, number] = [undefined, 0];
  report(settings, 0);
  for await (const batch of batches(simulator, rows, settings, given)) {
    all ??= roomFor(rows, batch);
    for (const part of PARTS) all[part].data.set(batch[part].data, done * batch[part].columns);
    done += batch.data.rows;
    report(settings, done / rows);
  }
  return all as Simulations;
}

export const PARTS = ["parameters", "data"] as const;

/** Zeros for `rows` simulations like those of `batch`. */
export function roomFor(rows: number, batch: Simulations): Simulations {
  checkRoom(rows, batch.parameters.columns + batch.data.columns);
  const [parameters, data] = PARTS.map((part) => tabulate(rows, batch[part].columns, () => 0));
  return { parameters, data };
}

/**
 * Every combination of evenly spaced values, ends included, with a `[least, most]` for each parameter.
 * @example
 * parameterGrid([[0, 1], [5, 7]], { points: 3 }); // 9 rows, from [0, 5], [0, 6] to [1, 7]
 */
export function parameterGrid(ranges: MatrixLike, options?: { points?: number }): Matrix {
  const { points } = readOptions("parameterGrid", options, { points: integer({ min: 2 }, 50) });
  const { data, rows: columns } = toMatrix("ranges", ranges, 2);
  checkNotEmpty("ranges", columns);
  if (points ** columns * columns > 2 ** 24)
    throw new LeewayError("too-large", "The grid is too fine. Use fewer points.");
  return tabulate(points ** columns, columns, (row, column) => {
    const step = Math.floor(row / points ** (columns - 1 - column)) % points;
    return (data[2 * column] * (points - 1 - step) + data[2 * column + 1] * step) / (points - 1);
  });
}

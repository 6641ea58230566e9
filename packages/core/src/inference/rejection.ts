import { checkRoom } from "../distributions/parameters.js";
import { checkNotEmpty, toVector, type VectorLike } from "../runtime/arrays.js";
import { invalidInput, invalidOption, LeewayError, type Warning } from "../runtime/errors.js";
import { check, integer, number, optional, readOptions } from "../runtime/options.js";
import { report } from "../runtime/progress.js";
import { range, rowOf } from "../runtime/rows.js";
import { columnScale } from "../runtime/standardize.js";
import { type Simulations, takeSimulations } from "./simulations.js";
import { type BatchOptions, batchChecks, batches, PARTS, roomFor, type Simulator } from "./simulator.js";

type Distance = (data: Float64Array, observed: Float64Array) => number;

export interface RejectionAbcOptions extends BatchOptions {
  /** How many simulations to keep; 1,000 by default. */
  count?: number;
  /** Runs `count / acceptance` simulations and keeps the nearest; 0.01 by default. */
  acceptance?: number;
  /** In place of `acceptance`: simulates until `count` are at most this far away. With 0, only exact matches count. */
  tolerance?: number;
  /** The most simulations; ten million by default. */
  limit?: number;
  /** By default Euclidean, with each column in units of its standard deviation in the first batch. */
  distance?: Distance;
}

/** The simulations that were kept, in the order they were made. */
export interface NearSimulations extends Simulations {
  /** The largest distance among them. */
  readonly tolerance: number;
  /** How many were run. */
  readonly simulated: number;
  readonly warnings: Warning[];
}

function standardizedDistance({ data }: Simulations): Distance {
  const units = Array.from(columnScale(data).deviation);
  return (row, observed) => {
    let total = 0;
    for (let j = 0; j < units.length; j++) total += ((row[j] - observed[j]) / units[j]) ** 2;
    return Math.sqrt(total);
  };
}

/** The nearest simulations so far. It fills twice the room, then drops the farther half. */
class Nearest {
  readonly #count: number;
  readonly #held: Simulations;
  distances: number[] = [];
  #bar = Infinity;

  constructor(count: number, like: Simulations) {
    this.#count = count;
    this.#held = roomFor(2 * count, like);
  }

  offer(batch: Simulations, row: number, distance: number): void {
    if (distance >= this.#bar) return;
    for (const part of PARTS) rowOf(this.#held[part], this.distances.length).set(rowOf(batch[part], row));
    if (this.distances.push(distance) < 2 * this.#count) return;
    const kept = this.trim();
    for (const part of PARTS) this.#held[part].data.set(kept[part].data);
    this.#bar = this.distances.reduce((a, b) => Math.max(a, b));
  }

  /** Ties go to the earlier simulation. */
  trim(): Simulations {
    const all = this.distances;
    const nearestFirst = range(all.length).sort((a, b) => all[a] - all[b]);
    const rows = Uint32Array.from(nearestFirst.slice(0, this.#count)).sort();
    this.distances = Array.from(rows, (row) => all[row]);
    return takeSimulations(this.#held, rows);
  }
}

/**
 * Rejection ABC: keeps the simulations whose data are near those `observed`. Their parameters are draws from an
 * approximate posterior, which `fitPosterior` can improve. Memory grows with `count` alone.
 * @example
 * const { parameters } = await rejectionAbc(simulator, [0.4], { count: 500, acceptance: 0.01 });
 */
export async function rejectionAbc(
  simulator: Simulator,
  observed: VectorLike,
  options?: RejectionAbcOptions,
): Promise<NearSimulations> {
  const { count, acceptance, tolerance, limit, ...settings } = readOptions("rejectionAbc", options, {
    ...batchChecks(),
    count: integer({ min: 1 }, 1000),
    acceptance: optional(number({ above: 0, max: 1 })),
    tolerance: optional(number({ min: 0 })),
    limit: integer({ min: 1 }, 1e7),
    distance: optional(check<Distance>("a function", (value) => typeof value === "function")),
  });
  if (acceptance !== undefined && tolerance !== undefined)
    throw invalidOption("Give acceptance or tolerance, not both.");
  const target = toVector("observed", observed).slice();
  checkNotEmpty("observed", target.length);
  checkRoom(2 * count, target.length + 1);
  const total = tolerance === undefined ? Math.round(count / (acceptance ?? 0.01)) : limit;
  if (total > limit) {
    throw new LeewayError("too-large", `That takes ${total} simulations. Raise acceptance, or limit from ${limit}.`);
  }
  let [distance, simulated] = [settings.distance, 0];
  let nearest: Nearest | undefined;
  const isDone = (): boolean => tolerance !== undefined && nearest?.distances.length === count;
  report(settings, 0);
  for await (const batch of batches(simulator, total, settings)) {
    if (batch.data.columns !== target.length) {
      throw invalidInput(`observed has ${target.length} values, but the simulator's rows have ${batch.data.columns}.`);
    }
    if (!distance && target.length > 1 && batch.data.rows < Math.min(total, 20)) {
      throw invalidOption("The default distance is scaled on the first batch. Give a batchSize of 20, or a distance.");
    }
    distance ??= standardizedDistance(batch);
    nearest ??= new Nearest(count, batch);
    for (let row = 0; row < batch.data.rows && !isDone(); row++, simulated++) {
      const found = distance(rowOf(batch.data, row), target);
      if (!(found >= 0)) throw invalidInput(`distance must give a number from 0 up, but gave ${found}.`);
      if (found <= (tolerance ?? Infinity)) nearest.offer(batch, row, found);
    }
    report(settings, Math.max(simulated / total, tolerance === undefined ? 0 : nearest.distances.length / count));
    if (isDone()) break;
  }
  const advice = "Raise tolerance or limit, or check that the prior can produce such data.";
  if (!nearest?.distances.length) throw invalidInput(`None of ${simulated} simulations came near enough. ${advice}`);
  const kept = nearest.trim();
  const message = `Only ${kept.data.rows} of ${simulated} simulations came near enough. ${advice}`;
  const warnings = kept.data.rows < count ? [{ code: "too-few-rows", message }] : [];
  return { ...kept, tolerance: nearest.distances.reduce((a, b) => Math.max(a, b)), simulated, warnings };
}

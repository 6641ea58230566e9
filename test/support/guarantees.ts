/** Ways to show that a method keeps the guarantee it declares. */

import type { GuaranteeKind } from "leeway";
import { expect } from "vitest";
import { drawRows, type Usage } from "./check-contract.js";
import { mean, times } from "./random.js";

export interface Evidence<Row, Answer> {
  readonly supports: readonly GuaranteeKind[];
  readonly title: string;
  verify(usage: Usage<Row, unknown, unknown, Answer>, kind: GuaranteeKind): void;
}

type Covers<Row, Answer> = (answer: Answer, row: Row) => boolean;

function coverage<Row, Answer>(
  usage: Usage<Row, unknown, unknown, Answer>,
  covers: Covers<Row, Answer>,
  [train, test]: Row[][],
  options: { seed: number; level: number },
): number {
  const answers = usage.predict(usage.fit(usage.input(train), options), usage.query(test));
  return mean(answers.map((answer, i) => Number(covers(answer, test[i]))));
}

/**
 * The exact argument, for methods that calibrate on all the rows they are given: leave each of n + 1 rows
 * out in turn, and exactly ceil((n + 1) * level) are covered. With `ties`, at least that many.
 */
export function byRanks<Row, Answer>(covers: Covers<Row, Answer>, { ties = false } = {}): Evidence<Row, Answer> {
  return {
    supports: ["finite-sample"],
    title: "covers as many left-out rows as the rank argument says",
    verify(usage) {
      // Misses come to a whole, even number, so that two tails can share them.
      for (const [count, percent] of [
        [20, 90],
        [40, 55],
        [23, 80],
      ]) {
        const rows = drawRows(usage, count, count);
        const options = { seed: 3, level: percent / 100 };
        const others = (i: number) => rows.filter((_, j) => j !== i);
        const covered = rows.filter((row, i) => coverage(usage, covers, [others(i), [row]], options) === 1).length;
        const rank = Math.ceil((count * percent) / 100);
        if (ties) expect(covered).toBeGreaterThanOrEqual(rank);
        else expect(covered).toBe(rank);
      }
    },
  };
}

export interface Simulation {
  repeats?: number;
  /** Rows to fit on; by default the usage's own. */
  rows?: number;
  testRows?: number;
  level?: number;
  /** What is promised at this level, if that is less, as for jackknife+. */
  promised?: number;
  /** The most coverage that is acceptable, so that trivial answers fail. */
  atMost?: number;
}

/** Mean coverage over independent data sets is not more than 3 standard errors below the promise. */
export function bySimulation<Row, Answer>(
  covers: Covers<Row, Answer>,
  simulation: Simulation = {},
): Evidence<Row, Answer> {
  const { repeats = 30, testRows = 100, level = 0.8, promised = level, atMost = (1 + level) / 2 } = simulation;
  return {
    supports: ["finite-sample", "asymptotic", "heuristic"],
    title: "reaches its coverage over seeded simulations",
    verify(usage) {
      const rows = simulation.rows ?? usage.rows ?? 80;
      const shares = times(repeats, (seed) => {
        const data = [drawRows(usage, rows, 1000 + seed), drawRows(usage, testRows, 5000 + seed)];
        return coverage(usage, covers, data, { seed, level });
      });
      const average = mean(shares);
      const error = Math.sqrt(mean(shares.map((share) => (share - average) ** 2)) / (repeats - 1));
      expect(average).toBeGreaterThanOrEqual(promised - 3 * error);
      expect(average).toBeLessThanOrEqual(atMost + 3 * error);
    },
  };
}

/** Pairs of a method's bounds and those of brute force: equal, enclosing or enclosed, as it declares. */
export function byBounds<Row, Answer>(
  compare: () => Iterable<{ found: readonly number[]; exact: readonly number[] }>,
  tolerance = 1e-9,
): Evidence<Row, Answer> {
  return {
    supports: ["exact-bounds", "outer-bounds", "inner-bounds"],
    title: "stands to brute-force bounds as it declares",
    verify(_, kind) {
      const pairs = [...compare()];
      expect(pairs.length).toBeGreaterThan(0);
      for (const { found, exact } of pairs) {
        const excess = [exact[0] - found[0], found[1] - exact[1]];
        if (kind !== "inner-bounds") expect(Math.min(...excess)).toBeGreaterThanOrEqual(-tolerance);
        if (kind !== "outer-bounds") expect(Math.max(...excess)).toBeLessThanOrEqual(tolerance);
      }
    },
  };
}

/** An argument of the method's own, for a promise about something other than coverage or bounds. */
export function byArgument<Row, Answer>(kind: GuaranteeKind, title: string, verify: () => void): Evidence<Row, Answer> {
  return { supports: [kind], title, verify };
}

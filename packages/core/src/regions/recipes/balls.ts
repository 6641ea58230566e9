/** Methods whose regions are unions of balls around draws. */

import { conformalRank } from "../../conformal/quantile.js";
import { invalidOption } from "../../runtime/errors.js";
import { call } from "../../runtime/kernel.js";
import { type Check, check, integer, listOf, optional } from "../../runtime/options.js";
import { regionsKernel } from "../../wasm/regions.js";
import { type Part, type Recipe, recipe } from "../recipe.js";
import { BallScore, type BallSettings, centersOf } from "../scores/balls.js";
import { smallestOf } from "../scores/score.js";
import { withCenters } from "../shapes/balls.js";
import { checkPairable } from "../shapes/shapes.js";

const ballOptions = () => ({
  norm: check<number>("a number from 1 to Infinity", (value) => typeof value === "number" && value >= 1, 2),
});

/* @__NO_SIDE_EFFECTS__ */
function equalBalls<const Name extends string>(name: Name, defaults: Recipe["defaults"], summary: string) {
  return recipe({
    name,
    summary,
    defaults,
    options: ballOptions,
    score: ({ norm }, { draws, unit }) => new BallScore({ draws, unit, norm }),
  });
}

const keepCounts: Check<number | readonly number[] | undefined> = (value, name) =>
  typeof value === "object" ? listOf(integer({ min: 1 }))(value, name) : optional(integer({ min: 1 }))(value, name);

/** `keep` may list several counts. As printed the best is chosen on the calibration rows; here it is on others. */
/* @__NO_SIDE_EFFECTS__ */
function filteredBalls<const Name extends string>(name: Name, order: "density" | "latent", summary: string) {
  return recipe({
    name,
    summary,
    options: () => ({ ...ballOptions(), keep: keepCounts }),
    tunes: ({ keep }) => typeof keep === "object" && keep.length > 1,
    score({ norm, keep }, { draws, unit, level, tuning }) {
      const usual = Math.max(1, Math.floor((order === "density" ? 0.8 : level) * draws.count + 1e-9));
      const counts = [keep ?? usual].flat();
      if (counts.length === 0 || counts.some((count) => count > draws.count)) {
        throw invalidOption(`keep must be one or more counts of at most the ${draws.count} draws.`);
      }
      const candidates = counts.map((count) => new BallScore({ draws, unit, norm, order, keep: count }));
      return candidates.length === 1 ? candidates[0] : smallestOf(candidates, tuning(), level);
    },
  });
}

/** The radius of each rank, as a share of the largest. Undefined if no ball has any size. */
function fitSizes(settings: BallSettings, { tuning, level, seed }: Part, iterations: number): Float64Array | undefined {
  const { forecast, actual } = tuning();
  const distances = withCenters(centersOf(forecast, settings), (centers) => centers.distances(actual.data));
  const needed = Math.min(actual.rows, conformalRank(actual.rows, level));
  const radii = call(regionsKernel, (wasm) =>
    wasm.fitRadii(distances, settings.draws.count, needed, actual.outputs, iterations, seed),
  );
  const largest = radii.reduce((a, b) => Math.max(a, b));
  return largest > 0 && largest < Infinity ? radii.map((radius) => radius / largest) : undefined;
}

/* @__NO_SIDE_EFFECTS__ */
function rankedBalls<const Name extends string>(name: Name, reusesRows: boolean, summary: string) {
  return recipe({
    name,
    summary,
    reusesRows,
    defaults: { draws: 20 },
    options: () => ({ ...ballOptions(), iterations: integer({ min: 0, max: 1e6 }, 2000) }),
    tunes: () => true,
    score({ norm, iterations }, part) {
      const { draws, unit, reference, tuning, level } = part;
      checkPairable(draws);
      const ranked = {
        draws,
        unit,
        norm,
        order: "crowding",
        reference: reference.count > 0 ? reference : undefined,
      } as const;
      const fitted = new BallScore({ ...ranked, sizes: fitSizes(ranked, part, iterations) });
      // The objective ignores overlap, so equal radii may have the smaller union.
      return reusesRows ? fitted : smallestOf([new BallScore({ draws, unit, norm }), fitted], tuning(), level);
    },
  });
}

export const PCP_RECIPES = [
  equalBalls("pcp", {}, "Equal balls around draws; splits over several modes and needs no density."),
  equalBalls("c-pcp", { conditional: "cdf" }, "PCP with a radius for each row, from the ranks of further draws."),
  equalBalls("cp2-pcp", { conditional: "ratio" }, "PCP with a radius in proportion to each row's own."),
];

export const HD_PCP = filteredBalls("hd-pcp", "density", "PCP around the densest draws.");
export const STDQR = filteredBalls("stdqr", "latent", "PCP around the draws nearest the latent origin.");

export const RANKED_RECIPES = [
  rankedBalls("ranked-pcp", false, "A radius for each rank of crowding, tuned on some rows and scaled on others."),
  rankedBalls("ranked-pcp-heuristic", true, "Ranked radii as printed, fitted to the calibration rows."),
];

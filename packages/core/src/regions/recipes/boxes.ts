/** Methods whose regions are boxes. */

import { quantiles } from "../../conformal/quantile.js";
import { number, optional } from "../../runtime/options.js";
import type { JointRule } from "../joint.js";
import { pickOutputs } from "../points.js";
import { noOptions, type Part, recipe } from "../recipe.js";
import { BandScore } from "../scores/band.js";
import { EnvelopeScore } from "../scores/envelope.js";

/** `bandLevel` is the coverage of each output's band before calibration; by default `level`. */
const bandOptions = () => ({ bandLevel: optional(number({ above: 0, below: 1 })) });

/** A band's width counts as at least this many units. */
const LEAST_WIDTH = 1e-6;

/** Each output's absolute residual at `level` on the tuning rows. */
function sideLengths({ tuning, draws, level, unit }: Part): Float64Array {
  const { forecast, actual } = tuning();
  const errors = forecast.center(draws).map((center, i) => Math.abs(actual.data[i] - center));
  return unit.map(
    (fallback, k) => quantiles(pickOutputs(errors, unit.length, [k]), [level, 1]).find(Boolean) ?? fallback,
  );
}

/** Excesses over the length of their side (Sampson and Chan, "Conformal Multi-Target Hyperrectangles"). */
/* @__NO_SIDE_EFFECTS__ */
function relativeBox<const Name extends string>(name: Name, summary: string) {
  return recipe({
    name,
    summary,
    defaults: { partition: 1 },
    options: bandOptions,
    tunes: (_, isPoint) => isPoint,
    score({ bandLevel }, part) {
      const { level, draws, unit, isPoint } = part;
      const lengths = isPoint ? sideLengths(part) : unit.map((length) => LEAST_WIDTH * length);
      return new BandScore({ tail: (1 - (bandLevel ?? level)) / 2, draws, lengths, byWidth: !isPoint });
    },
  });
}

/** Excesses in each output's unit. */
/* @__NO_SIDE_EFFECTS__ */
function absoluteBox<const Name extends string>(name: Name, joint: JointRule, summary: string) {
  return recipe({
    name,
    summary,
    defaults: { partition: 1, joint },
    options: bandOptions,
    score: ({ bandLevel }, { level, draws, unit }) =>
      new BandScore({ tail: (1 - (bandLevel ?? level)) / 2, draws, lengths: unit, byWidth: false }),
  });
}

export const BOX = relativeBox("box", "The default: a band for each output, all stretched by one calibrated factor.");

export const BAND_RECIPES = [
  absoluteBox("m-cp", "max", "A quantile band for each output, all widened by one calibrated amount."),
  absoluteBox("copula", "copula", "CopulaCPTS: a level for each output, tuned on some rows and calibrated on others."),
  absoluteBox("copula-heuristic", "copula-heuristic", "CopulaCPTS as printed, with levels tuned on calibration rows."),
];

export const RESIDUAL_RECIPES = [
  relativeBox("hyperrectangle", "Conformal hyperrectangles: each output's excess over the length of its side."),
  absoluteBox("bonferroni", "bonferroni", "Each output calibrated alone, on its share of the misses."),
  absoluteBox("max-rank", "max-rank", "One rank for the residuals of all outputs; uses their dependence."),
  absoluteBox("max-rank-heuristic", "max-rank-heuristic", "Max-rank as printed, one rank too low for a guarantee."),
];

export const ENVELOPE = recipe({
  name: "envelope",
  summary: "For each pair of outputs, the smallest box around a level set of their density.",
  defaults: { partition: 2, joint: "max-rank" },
  options: noOptions,
  score: (_, { draws }) => new EnvelopeScore({ draws }),
});

import * as Plot from "@observablehq/plot";
import type { LabelForecast } from "../metrics/label-forecast.js";
import { reliability } from "../metrics/reliability.js";
import { pitHistogram } from "../metrics/uniformity.js";
import type { VectorLike } from "../runtime/arrays.js";
import { integer, level, readOptions } from "../runtime/options.js";
import { ALERT, DASHED, draw, figureChecks, INK, MUTED, type PlotOptions, percent } from "./figure.js";

/**
 * A histogram of PIT or HPD values in `bins` (20 by default), over the band in which a calibrated model's bar stays
 * with probability `level` (0.95 by default). A U shape means distributions that are too narrow, a hump too wide.
 * @example
 * const svg = plotPit(pitValues({ actual, distribution }));
 */
export function plotPit(values: VectorLike, options?: PlotOptions & { bins?: number; level?: number }): string {
  const settings = readOptions("plotPit", options, {
    ...figureChecks(),
    bins: integer({ min: 2, max: 500 }, 20),
    level: (value = 0.95) => level(value),
  });
  const { bins } = settings;
  const { counts, lower, upper } = pitHistogram(values, { bins, level: settings.level });
  const bars = Array.from(counts, (y, i) => ({
    x1: i / bins,
    x2: (i + 1) / bins,
    y,
    color: y < lower || y > upper ? ALERT : INK,
  }));
  return draw(settings, {
    description: "A histogram of PIT values, which is flat for a calibrated model",
    legend: [
      [`${percent(settings.level)} band if calibrated`, MUTED],
      ["Outside it", ALERT],
    ],
    x: { label: "PIT value", domain: [0, 1] },
    y: { label: "Rows", nice: true },
    marks: [
      Plot.rect([0], { x1: 0, x2: 1, y1: lower, y2: upper, fill: MUTED, fillOpacity: 0.25 }),
      Plot.rectY(bars, { x1: "x1", x2: "x2", y: "y", fill: "color", fillOpacity: 0.75, insetLeft: 1 }),
      Plot.ruleY([values.length / bins], DASHED),
    ],
  });
}

/**
 * How often events happened against the probability that they were given, in `bins` (10 of equal counts by default,
 * or their edges). A dot's area follows its number of rows. It takes the data of `reliability`.
 * @example
 * const svg = plotReliability({ actual, probability });
 */
export function plotReliability(data: LabelForecast, options?: PlotOptions & { bins?: number | VectorLike }): string {
  const settings = readOptions("plotReliability", options, {
    ...figureChecks(),
    bins: (value = 10) => value as number | VectorLike,
  });
  const { bins, ece } = reliability(data, { bins: settings.bins });
  const most = bins.reduce((rows, bin) => Math.max(rows, bin.rows), 0);
  const place = { x: "predicted", y: "observed" };
  return draw(settings, {
    description: "Observed frequency against predicted probability",
    legend: [[`Mean gap (ECE): ${percent(ece)}`, ALERT]],
    x: { label: "Predicted probability", domain: [0, 1], tickFormat: percent },
    y: { label: "Observed frequency", domain: [0, 1], tickFormat: percent },
    marks: [
      Plot.line([0, 1], { x: [0, 1], y: [0, 1], ...DASHED }),
      Plot.ruleX(bins, { x: "predicted", y1: "predicted", y2: "observed", stroke: ALERT, strokeWidth: 1.5 }),
      Plot.line(bins, { ...place, stroke: INK }),
      Plot.dot(bins, { ...place, fill: INK, r: { value: ({ rows }) => 5 * Math.sqrt(rows / most), scale: null } }),
    ],
  });
}

import * as Plot from "@observablehq/plot";
import { checkNotEmpty, toVector, type VectorLike } from "../runtime/arrays.js";
import { boolean, readOptions } from "../runtime/options.js";
import { compact, draw, figureChecks, INK, type PlotOptions, paddedExtent, percent } from "./figure.js";

const BARS = 24;

/**
 * A histogram of interval widths, set sizes or log volumes. Small whole numbers get a bar each. Infinite sizes have
 * no bar, and the legend gives their share. `fromZero` makes the axis reach 0, so that small differences look small.
 * @example
 * const svg = plotSizes(model.predict(rows).set.map((labels) => labels.length), { xLabel: "Labels in the set" });
 */
export function plotSizes(sizes: VectorLike, options?: PlotOptions & { fromZero?: boolean }): string {
  const settings = readOptions("plotSizes", options, { ...figureChecks(), fromZero: boolean(false) });
  const all = toVector("sizes", sizes, undefined, "infinite");
  checkNotEmpty("sizes", all.length);
  const finite = all.filter(Number.isFinite).sort();
  const [least, most] = [Math.min(finite[0] ?? 0, settings.fromZero ? 0 : Infinity), finite.at(-1) ?? 0];
  const isCount = most - least < BARS && finite.every(Number.isInteger);
  // Widths that differ only by rounding are one width.
  const ends = most - least > 1e-9 * Math.abs(most) ? [least, most] : [most];
  const [start, to] = isCount ? [least - 0.5, most + 0.5] : paddedExtent(ends);
  const from = least === 0 && !isCount ? 0 : start;
  const counts = new Array<number>(isCount ? most - least + 1 : BARS + 1).fill(0);
  const step = (to - from) / counts.length;
  for (const size of finite) counts[Math.floor((size - from) / step)]++;
  const bars = counts.map((count, i) => ({ x1: from + i * step, x2: from + (i + 1) * step, y: count / all.length }));
  const missing = 1 - finite.length / all.length;
  return draw(settings, {
    description: "How large the predictions are",
    legend: missing > 0 ? [[`Infinite, not drawn: ${percent(missing)}`, "none"]] : [],
    x: {
      label: "Size",
      ...(isCount && { domain: [from - 0.5, to + 0.5], ticks: counts.map((_, i) => least + i), tickFormat: compact }),
    },
    y: { label: "Share of rows", tickFormat: percent, nice: true, ...(finite.length === 0 && { domain: [0, 1] }) },
    marks: [
      Plot.rectY(bars, { x1: "x1", x2: "x2", y: "y", fill: INK, fillOpacity: 0.75, insetLeft: isCount ? 4 : 1 }),
      Plot.ruleY([0], { strokeOpacity: 0.5 }),
    ],
  });
}

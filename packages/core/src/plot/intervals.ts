import * as Plot from "@observablehq/plot";
import { intervalUnions } from "../distributions/interval-unions.js";
import { checkList, checkNotEmpty, toVector, type VectorLike } from "../runtime/arrays.js";
import { checkFields, integer, optional, readOptions } from "../runtime/options.js";
import { ALERT, draw, figureChecks, INK, type Legend, type PlotOptions, paddedExtent } from "./figure.js";

export interface IntervalPlotData {
  lower: VectorLike;
  upper: VectorLike;
  prediction?: VectorLike;
  /** The outcomes, with gaps for those not yet known. */
  actual?: ArrayLike<number | null>;
  /** A feature or a time along which to draw a band. */
  x?: VectorLike;
  /** For each row, the `[lower, upper]` of each piece, so that gaps stay open. */
  pieces?: ArrayLike<ArrayLike<VectorLike>>;
}

/** Evenly spaced entries, the first and the last among them. */
function thin(order: number[], most: number): number[] {
  if (order.length <= most) return order;
  return Array.from({ length: most }, (_, i) => order[Math.round((i * (order.length - 1)) / (most - 1))]);
}

/**
 * Intervals as a band along `x`, or without it as bars in order of prediction, with the outcomes that they miss
 * marked. An unbounded end runs to the edge. Beyond `maxRows` (2,000 for a band, and for bars one to every five
 * pixels), evenly spaced rows are drawn.
 * @example
 * const svg = plotIntervals({ ...model.predict(rows), actual: rows.map((row) => row.price) });
 */
export function plotIntervals(data: IntervalPlotData, options?: PlotOptions & { maxRows?: number }): string {
  checkFields("plotIntervals", data, ["lower", "upper", "prediction", "actual", "x", "pieces", "index", "warnings"]);
  const settings = readOptions("plotIntervals", options, {
    ...figureChecks(),
    maxRows: optional(integer({ min: 2, max: 100_000 })),
  });
  const lower = toVector("lower", data.lower, undefined, "infinite");
  const rows = lower.length;
  checkNotEmpty("lower", rows);
  const upper = toVector("upper", data.upper, rows, "infinite");
  const prediction = data.prediction && toVector("prediction", data.prediction, rows, "infinite");
  const actual = data.actual && toVector("actual", data.actual, rows, "gaps");
  const x = data.x && toVector("x", data.x, rows);
  const { pieces } = data;
  if (pieces) {
    checkList("pieces", pieces, rows);
    intervalUnions(pieces);
  }

  const key = x ?? prediction ?? lower.map((end, row) => end / 2 + upper[row] / 2 || 0);
  const order = Array.from(key, (_, row) => row).sort((a, b) => key[a] - key[b] || 0);
  const shown = thin(order, settings.maxRows ?? (x ? 2000 : Math.round(settings.width / 5)));
  const domain = paddedExtent(shown.flatMap((row) => [lower, upper, prediction, actual].map((v) => v?.[row] ?? NaN)));
  const clamp = (value: number): number => Math.min(domain[1], Math.max(domain[0], value));
  const points = shown.map((row, rank) => {
    const parts = Array.from(pieces?.[row] ?? [[lower[row], upper[row]]]).filter((ends) => ends[0] <= ends[1]);
    const y = actual?.[row] ?? NaN;
    return {
      x: x?.[row] ?? rank + 1,
      y,
      center: clamp(prediction?.[row] ?? NaN),
      parts: parts.map((ends) => ({ x: x?.[row] ?? rank + 1, y1: clamp(ends[0]), y2: clamp(ends[1]) })),
      isCovered: parts.some((ends) => ends[0] <= y && y <= ends[1]),
    };
  });
  const span = { x: "x", y1: "y1", y2: "y2" };
  const strokeWidth = Math.min(12, Math.max(1, (0.65 * (settings.width - 74)) / shown.length));
  const band =
    x && !pieces
      ? Plot.areaY(
          points.map(({ x, parts }) => parts[0] ?? { x }),
          { ...span, fill: INK, fillOpacity: 0.25 },
        )
      : Plot.ruleX(
          points.flatMap(({ parts }) => parts),
          { ...span, stroke: INK, strokeOpacity: 0.35, strokeWidth },
        );
  const outcomes: Legend = [
    ["Outcome inside", "currentColor"],
    ["Missed", ALERT, "×"],
  ];
  const which = shown.length < rows ? `${shown.length} of ${rows.toLocaleString("en-US")} rows` : "Rows";
  return draw(settings, {
    description: "Prediction intervals",
    legend: [["Interval", INK], ...(actual ? outcomes : [])],
    x: x ? {} : { label: `${which}, ordered by prediction`, ticks: [], domain: [0, shown.length + 1] },
    y: { domain },
    marks: [
      band,
      Plot.line(points, { x: "x", y: "center", stroke: INK, strokeWidth: 1.5 }),
      Plot.dot(points, { filter: "isCovered", x: "x", y: "y", r: 1.7, fill: "currentColor", fillOpacity: 0.7 }),
      Plot.dot(points, { filter: (point) => !point.isCovered, x: "x", y: "y", r: 3, symbol: "times", stroke: ALERT }),
    ],
  });
}

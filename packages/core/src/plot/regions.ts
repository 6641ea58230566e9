import * as Plot from "@observablehq/plot";
import type { OutlineOptions, Regions } from "../regions/regions.js";
import { type MatrixLike, toMatrix } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { checkFields, integer, listOf, readOptions } from "../runtime/options.js";
import { draw, figureChecks, paddedExtent, seriesColor } from "./figure.js";
import { chosenRows, type RowOptions, rowLegend } from "./rows.js";

/**
 * The regions of a few rows in two outputs, holes and separate parts included, with a dot at each row's outcome.
 * `outputs`, `through` and `resolution` are those of `regions.outline`.
 * @example
 * const svg = plotRegions({ ...model.predict(rows), actual }, { xLabel: "Heating", yLabel: "Cooling" });
 */
export function plotRegions(
  data: { regions: Pick<Regions, "rows" | "outputs" | "outline">; actual?: MatrixLike },
  options?: RowOptions & OutlineOptions,
): string {
  checkFields("plotRegions", data, ["regions", "actual", "prediction", "lower", "upper", "warnings"]);
  const { regions } = data;
  if (typeof regions?.outline !== "function") throw invalidInput("regions must be the regions that predict() gave.");
  const { rows, labels, outputs, through, resolution, ...settings } = readOptions("plotRegions", options, {
    ...figureChecks(),
    rows: chosenRows(regions.rows),
    labels: (value) => value,
    outputs: listOf(integer({ min: 0 }), [0, 1]),
    through: (value) => value as OutlineOptions["through"],
    resolution: (value) => value as OutlineOptions["resolution"],
  });
  const actual = data.actual && toMatrix("actual", data.actual, regions.outputs);
  if (actual && actual.rows !== regions.rows) {
    throw invalidInput(`actual has ${actual.rows} rows for ${regions.rows} regions.`);
  }
  const outlines = rows.map((row) => regions.outline(row, { outputs, through, resolution }));
  const outcomes = actual ? rows.map((row) => outputs.map((k) => actual.data[row * actual.columns + k])) : [];
  const points = [...outlines.flat(2), ...outcomes];
  const axis = (k: number) => ({ label: `Output ${outputs[k]}`, domain: paddedExtent(points.map((at) => at[k])) });
  const shapes = outlines.map((rings, i) =>
    // One path holds all rings, so that a hole, which runs the other way, is left unfilled.
    Plot.line(
      rings.flatMap((ring) => [...ring, [NaN, NaN]]),
      { fill: seriesColor(i), fillOpacity: 0.18, stroke: seriesColor(i), strokeWidth: 1.5 },
    ),
  );
  return draw(settings, {
    description: "Prediction regions in two outputs",
    legend: rowLegend(rows, labels),
    innerHeight: Math.round(0.62 * settings.width),
    x: { ...axis(0), grid: true },
    y: axis(1),
    marks: [
      ...shapes,
      Plot.dot(outcomes, { r: 4, fill: (_, i) => seriesColor(i), stroke: "currentColor", strokeWidth: 1 }),
    ],
  });
}

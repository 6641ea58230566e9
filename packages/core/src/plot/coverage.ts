import * as Plot from "@observablehq/plot";
import { checkList, checkNotEmpty } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import type { Label } from "../runtime/labels.js";
import { integer, isObject, level, number, optional, readOptions } from "../runtime/options.js";
import { show } from "../runtime/wording.js";
import {
  ALERT,
  asText,
  checkDrawable,
  DASHED,
  draw,
  figureChecks,
  INK,
  type PlotOptions,
  percent,
  seriesColor,
} from "./figure.js";
import { drawLines, MOST_LINES } from "./lines.js";

interface Measured {
  readonly coverage: number;
  readonly rows: number;
}

const NORMAL_95 = 1.959964;

/** Wilson's 95% interval, which unlike the standard error says something when every row is covered. */
function wilson({ coverage, rows }: Measured): { from: number; to: number } {
  const prior = NORMAL_95 ** 2 / rows;
  const center = (coverage + prior / 2) / (1 + prior);
  const radius = Math.sqrt(prior * coverage * (1 - coverage) + prior ** 2 / 4) / (1 + prior);
  return { from: center - radius, to: Math.min(1, center + radius) };
}

function readMeasured<More>(
  name: string,
  list: unknown,
  readMore: (entry: Record<string, unknown>, at: string) => More,
) {
  checkList(name, list);
  checkNotEmpty(name, list.length);
  checkDrawable(name, list.length, MOST_LINES);
  return Array.from(list, (entry, i) => {
    const at = `${name}[${i}]`;
    if (!isObject(entry)) throw invalidInput(`${at} must be an object with coverage and rows, but is ${show(entry)}.`);
    const measured = {
      coverage: number({ min: 0, max: 1 })(entry.coverage, `${at}.coverage`),
      rows: integer({ min: 1 })(entry.rows, `${at}.rows`),
    };
    return { ...measured, ...wilson(measured), ...readMore(entry, at) };
  });
}

function axisFrom(shares: number[]): number[] {
  return [Math.max(0, Math.floor(10 * Math.min(...shares) - 0.1) / 10), 1];
}

/**
 * Measured coverage against the level asked for, with 95% intervals and a line for each `method`. Points below the
 * diagonal cover too little.
 * @example
 * const svg = plotCoverageByLevel([0.5, 0.8, 0.9].map((level) => evaluate(rows, { target: "price", level })));
 */
export function plotCoverageByLevel(
  results: readonly (Measured & { readonly level: number; readonly method?: string })[],
  options?: PlotOptions,
): string {
  const settings = readOptions("plotCoverageByLevel", options, figureChecks());
  const read = readMeasured("results", results, (entry, at) => ({
    level: number({ above: 0, below: 1 })(entry.level, `${at}.level`),
    method: asText(entry.method ?? "", `${at}.method`),
  }));
  const methods = [...new Set(read.map(({ method }) => method))];
  const points = read.map((point) => ({ ...point, color: seriesColor(methods.indexOf(point.method)) }));
  const domain = axisFrom(points.flatMap((point) => [point.level, point.from]));
  return draw(settings, {
    description: "Measured coverage against the level asked for",
    legend: methods.length > 1 ? methods.map((method, i) => [method, seriesColor(i)]) : [],
    x: { domain, label: "Level asked for", tickFormat: percent },
    y: { domain, label: "Coverage", tickFormat: percent },
    marks: [
      Plot.line(domain, { x: domain, y: domain, ...DASHED }),
      Plot.ruleX(points, { x: "level", y1: "from", y2: "to", stroke: "color", strokeOpacity: 0.35, strokeWidth: 4 }),
      Plot.line(points, { x: "level", y: "coverage", z: "method", stroke: "color", sort: "level" }),
      Plot.dot(points, { x: "level", y: "coverage", fill: "color", r: 3.5 }),
    ],
  });
}

/**
 * Each group's coverage with its 95% interval (Wilson's). A group whose whole interval is below `level` is marked.
 * @example
 * const svg = plotCoverageByGroup(evaluate(rows, { target: "price", by: "district" }).groups ?? [], { level: 0.9 });
 */
export function plotCoverageByGroup(
  groups: readonly (Measured & { readonly group: Label })[],
  options?: PlotOptions & { level?: number },
): string {
  const settings = readOptions("plotCoverageByGroup", options, { ...figureChecks(), level: optional(level) });
  const points = readMeasured("groups", groups, (entry, at) => ({
    label: asText(entry.group, `${at}.group`) || "(gap)",
  })).map((point, y) => ({
    ...point,
    y,
    note: `${(100 * point.coverage).toFixed(1)}%`,
    color: point.to < (settings.level ?? 0) ? ALERT : INK,
  }));
  const aims = settings.level === undefined ? [] : [settings.level];
  return drawLines(settings, points, {
    description: "Coverage in each group",
    label: ["Coverage", ...aims.map((aim) => `(dashed: ${percent(aim)})`)].join(" "),
    domain: axisFrom([...aims, ...points.map(({ from }) => from)]),
    marks: [
      Plot.ruleY(points, { y: "y", x1: "from", x2: "to", stroke: "color", strokeOpacity: 0.35, strokeWidth: 8 }),
      Plot.ruleX(aims, DASHED),
      Plot.dot(points, { x: "coverage", y: "y", fill: "color", r: 4, title: (point) => `Rows: ${point.rows}` }),
    ],
  });
}

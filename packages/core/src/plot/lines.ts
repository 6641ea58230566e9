/** The layout of plots that give each named thing a line, with a range of probabilities across it. */

import * as Plot from "@observablehq/plot";
import { draw, type FigureSettings, LETTER_WIDTH, type Legend, percent, shorten } from "./figure.js";

export interface Line {
  readonly label: string;
  readonly isHeading?: boolean;
  /** Written at the right. */
  readonly note?: string;
}

export const MOST_LINES = 2000;

/** Marks place themselves by the index of their line. */
export function drawLines(
  settings: FigureSettings,
  lines: readonly Line[],
  figure: { description: string; label: string; domain: number[]; marks: Plot.Markish[]; legend?: Legend },
): string {
  const { label, domain, marks, ...rest } = figure;
  const longest = (texts: string[]): number => LETTER_WIDTH * Math.max(0, ...texts.map(({ length }) => length));
  const named = lines.map((line, y) => ({
    ...line,
    y,
    short: shorten(line.label, ((line.isHeading ? 0.9 : 0.45) * settings.width) / LETTER_WIDTH),
  }));
  const [headings, plain] = [true, false].map((wanted) =>
    named.filter(({ isHeading = false }) => isHeading === wanted),
  );
  const marginLeft = Math.max(40, 18 + longest(plain.map(({ short }) => short)));
  const marginRight = Math.max(20, 16 + longest(plain.map(({ note = "" }) => note)));
  const names = { y: "y", text: "short", title: "label", frameAnchor: "left" } as const;
  return draw(settings, {
    ...rest,
    marginLeft,
    marginRight,
    innerHeight: 22 * lines.length,
    x: { domain, label, tickFormat: percent, ticks: Math.max(2, (settings.width - marginLeft - marginRight) / 70) },
    y: { domain: [lines.length - 0.5, -0.5], axis: null, grid: false },
    marks: [
      Plot.ruleY(plain, { y: "y", strokeOpacity: 0.12 }),
      ...marks,
      Plot.text(headings, { ...names, dx: 1 - marginLeft, fontWeight: 600 }),
      Plot.text(plain, { ...names, dx: -10, textAnchor: "end" }),
      Plot.text(plain, { y: "y", text: "note", frameAnchor: "right", dx: marginRight - 1, fillOpacity: 0.75 }),
    ],
  });
}

import * as Plot from "@observablehq/plot";
import { toProbabilities } from "../distributions/batch.js";
import type { Marginals } from "../networks/network.js";
import { checkNotEmpty } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { isObject, readOptions } from "../runtime/options.js";
import { show } from "../runtime/wording.js";
import { checkDrawable, figureChecks, INK, type PlotOptions } from "./figure.js";
import { drawLines, type Line, MOST_LINES } from "./lines.js";

function entriesOf(name: string, value: unknown): [string, unknown][] {
  if (isObject(value)) return Object.entries(value);
  throw invalidInput(`${name} must be an object, as network.marginals() gives it, but is ${show(value)}.`);
}

/**
 * A bar for each state of each variable: solid up to its lower probability, and pale from there to the upper.
 * @example
 * const svg = plotNetworkBounds(network.marginals({ evidence: { cough: "yes" } }));
 */
export function plotNetworkBounds(result: Pick<Marginals, "marginals">, options?: PlotOptions): string {
  const settings = readOptions("plotNetworkBounds", options, figureChecks());
  const lines: Line[] = [];
  const bars: { y: number; lower: number; upper: number }[] = [];
  for (const [variable, states] of entriesOf("marginals", result?.marginals)) {
    lines.push({ label: variable, isHeading: true });
    for (const [state, bounds] of entriesOf(`marginals[${show(variable)}]`, states)) {
      const [lower, upper] = toProbabilities(`marginals[${show(variable)}][${show(state)}]`, bounds, 2);
      const [from, to] = [lower, upper].map((bound) => (100 * bound).toFixed(1));
      bars.push({ y: lines.length, lower, upper });
      lines.push({ label: state, note: from === to ? `${to}%` : `${from}–${to}%` });
    }
  }
  checkNotEmpty("marginals", lines.length);
  checkDrawable("marginals", lines.length, MOST_LINES);
  const bar = { y: "y", x1: 0, strokeWidth: 13 };
  const pale = "#a9cbe8";
  return drawLines(settings, lines, {
    description: "The lower and upper probability of each state",
    legend: [
      ["At least", INK],
      ["At most", pale],
    ],
    label: "Probability",
    domain: [0, 1],
    marks: [
      Plot.ruleY(bars, { ...bar, x2: "upper", stroke: pale }),
      Plot.ruleY(bars, { ...bar, x2: "lower", stroke: INK }),
    ],
  });
}

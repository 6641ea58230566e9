/** What the page says about a study's answers, for intervals and for sets. */

import type { IntervalPrediction, SetPrediction } from "leeway";
import { intervalMetrics, setMetrics } from "leeway/metrics";
import { plotIntervals, plotSizes } from "leeway/plot";
import { type Cell, writeCsv } from "leeway/table";
import { amount } from "./format.js";
import type { Figure } from "./page.js";
import type { Answers, Study } from "./study.js";

export interface Report {
  readonly coverage: number;
  readonly size: Figure;
  plot(width: number): string;
  /** The name of one answer, such as "Interval". */
  readonly noun: string;
  /** The `i`-th held-out row, in words. */
  describe(i: number): { actual: string; prediction: string; answer: string; isCovered: boolean };
  /** The columns that a download adds, and their cells for the `i`-th unseen row. */
  readonly columns: readonly string[];
  cells(i: number): Cell[];
}

function reportIntervals({ actual, target }: Study, { prediction, lower, upper }: IntervalPrediction): Report {
  const tested = (values: Float64Array): Float64Array => values.subarray(0, actual.length);
  const outcomes = Float64Array.from(actual as number[]);
  const data = { actual: outcomes, prediction: tested(prediction), lower: tested(lower), upper: tested(upper) };
  const { coverage, meanWidth } = intervalMetrics(data);
  return {
    coverage,
    size: ["Mean width", amount(meanWidth)],
    plot: (width) => plotIntervals(data, { width, yLabel: target, maxRows: Math.round(width / 3) }),
    noun: "Interval",
    describe: (i) => ({
      actual: amount(outcomes[i]),
      prediction: amount(prediction[i]),
      answer: lower[i] > upper[i] ? "empty" : `${amount(lower[i])} to ${amount(upper[i])}`,
      isCovered: lower[i] <= outcomes[i] && outcomes[i] <= upper[i],
    }),
    columns: ["prediction", "lower", "upper"],
    cells: (i) => [prediction[i], lower[i], upper[i]],
  };
}

function reportSets({ actual }: Study, { prediction, set }: SetPrediction): Report {
  const tested = set.slice(0, actual.length);
  const { coverage, meanSize } = setMetrics({ actual, set: tested });
  const sizes = tested.map((labels) => labels.length);
  return {
    coverage,
    size: ["Labels in a set, on average", amount(meanSize)],
    plot: (width) => plotSizes(sizes, { width, xLabel: "Labels in the set" }),
    noun: "Set",
    describe: (i) => ({
      actual: String(actual[i]),
      prediction: String(prediction[i]),
      answer: set[i].join(", "),
      isCovered: set[i].includes(actual[i]),
    }),
    columns: ["prediction", "set"],
    cells: (i) => [prediction[i], JSON.stringify(set[i])],
  };
}

export function reportOn(study: Study, answers: Answers): Report {
  return "set" in answers ? reportSets(study, answers) : reportIntervals(study, answers);
}

/** The unseen rows with their answers. As on the command line, an input column gives way to an added one's name. */
export function predictionsCsv({ table, unseen }: Study, report: Report): string {
  const isTaken = (name: string): boolean => report.columns.includes(name) || table.columns.includes(name);
  const freeName = (name: string): string => (isTaken(name) ? freeName(`input_${name}`) : name);
  const header = table.columns.map((name) => (report.columns.includes(name) ? freeName(name) : name));
  const toCell = (value: Cell | unknown[]): Cell => (Array.isArray(value) ? JSON.stringify(value) : value);
  const lines = unseen.map((row, i) => [
    ...table.columns.map((name) => toCell(table.rows[row][name])),
    ...report.cells(i),
  ]);
  return writeCsv([[...header, ...report.columns], ...lines]);
}

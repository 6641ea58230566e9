/** The report's verdicts on one method, in words that need no statistics. */

import type { Evaluation, GuaranteeKind } from "leeway";
import { inFlags } from "../flags.js";
import { amount, percent } from "../summary.js";
import { type Answers, type Plots, WIDTH } from "./answers.js";
import { type Content, figure, html } from "./html.js";
import { byChance, type Column, chanceOfAtMost, isShort, type Slice, scan, slicesOf } from "./slices.js";

export interface Findings extends Answers {
  readonly evaluation: Evaluation;
  /** The level, unless the method has no use for one. */
  readonly aim?: number;
  readonly fallsShort: boolean;
  readonly slices: Slice[];
  readonly weakSpots: Slice[];
}

const MOST_GROUPS = 20;
const ADVICE = html`<p class="note">To make coverage hold for each value of a column, run again with <code>--group</code>.</p>`;

export const PROMISES: Record<GuaranteeKind, readonly [brief: string, meaning: string]> = {
  "finite-sample": [
    "Proved",
    "A rate of coverage is proved for any number of rows, however poor the model, on these terms.",
  ],
  asymptotic: ["With many rows", "Coverage is proved to approach the level as rows grow many, on these terms."],
  "exact-bounds": ["No set rate", "The answers are exact under the method's model. No rate of coverage is promised."],
  "outer-bounds": [
    "No set rate",
    "The answers err toward caution under the method's model. No rate of coverage is promised.",
  ],
  "inner-bounds": [
    "No set rate",
    "The answers may be bolder than the method's model allows. No rate of coverage is promised.",
  ],
  heuristic: ["Nothing", "Nothing is proved. The measurements on this page are the only evidence."],
};

export function findingsOf(evaluation: Evaluation, answers: Answers, columns: readonly Column[]): Findings {
  const { task, guarantee, level, coverage, rows } = evaluation;
  const aim = task !== "sets" || ["finite-sample", "asymptotic"].includes(guarantee.kind) ? level : undefined;
  const slices = scan([...columns, ...answers.columns], answers.covered, aim ?? coverage);
  const chance = chanceOfAtMost(Math.round(coverage * rows), rows, aim ?? coverage);
  const weakSpots = slices.filter((slice) => isShort(slice, slices.length));
  // Tried twice, as both ends of the 95% range that is drawn would be.
  return { ...answers, evaluation, aim, slices, weakSpots, fallsShort: isShort({ chance }, 2) };
}

export function coverageInWords({ evaluation: { coverage, rows }, aim, fallsShort, noun }: Findings): Content {
  const found = html`The ${noun} held the true outcome in ${amount(Math.round(coverage * rows))} of ${amount(rows)} rows,
or <b>${percent(coverage)}</b>.`;
  if (aim === undefined) return html`<p>${found} This method promises no particular level.</p>`;
  const asked = `the ${percent(aim)} asked for`;
  if (fallsShort)
    return html`<p><b class="bad">Probably not.</b> ${found} That is below ${asked} by more than chance usually explains.</p>`;
  if (coverage >= aim) return html`<p><b class="good">Yes.</b> ${found} That meets ${asked}.</p>`;
  return html`<p><b>As far as these rows can tell.</b> ${found} That is below ${asked}, but within chance.</p>`;
}

export function weakSpotsInWords({ evaluation, aim, slices, weakSpots }: Findings, plots: Plots): Content {
  if (slices.length === 0) return html`<p>There are too few rows to look for weak spots.</p>`;
  const level = aim ?? evaluation.coverage;
  const tried = `of the ${amount(slices.length)} kinds of rows that were checked`;
  const below = `below ${aim === undefined ? "the overall " : ""}${percent(level)} by more than chance explains`;
  const listed = weakSpots
    .slice(0, 3)
    .map(
      ({ group, coverage, rows }) =>
        html`<li><b>${group}</b>, with ${percent(coverage)} of ${amount(rows)} rows covered</li>`,
    );
  const verdict =
    weakSpots.length === 0
      ? html`<p><b class="good">No clear weak spot.</b> None ${tried} is ${below}.</p>`
      : html`<p><b class="bad">${amount(weakSpots.length)}</b> ${tried} ${weakSpots.length === 1 ? "is" : "are"} ${below}.
The clearest:</p><ul>${listed}</ul>${aim !== undefined && ADVICE}`;
  const weakest = plots.plotCoverageByGroup(slices.slice(0, 6), { width: WIDTH, level: aim });
  return [verdict, figure(weakest, "The weakest kinds of rows. Among so many, a few look low by chance alone.")];
}

/** Coverage for each value of a column, or for the weakest values if it has many. */
export function coverageBy([name, values]: Column, { covered, aim, evaluation }: Findings, plots: Plots): Content {
  const groups = values.map((value) => (value instanceof Date ? value.toISOString() : String(value ?? "")));
  const all = slicesOf(groups, covered, aim ?? evaluation.coverage).sort(byChance);
  const shown = all.slice(0, MOST_GROUPS).sort((a, b) => a.group.localeCompare(b.group, "en", { numeric: true }));
  const which = shown.length < all.length && `: the weakest ${shown.length} of ${amount(all.length)}`;
  return html`<p><b>By ${name}${which}</b></p>${figure(plots.plotCoverageByGroup(shown, { width: WIDTH, level: aim }), aim !== undefined && "Orange marks a group whose whole 95% band is below the level.")}`;
}

export function guaranteeInWords({ evaluation: { guarantee, warnings } }: Findings): Content {
  const notes = warnings.map(({ message }) => html`<li>${inFlags(message)}</li>`);
  return html`<p>${PROMISES[guarantee.kind][1]}</p><p class="note">${guarantee.kind}: ${guarantee.assumption}</p>
${notes.length > 0 && html`<p><b class="bad">Warnings</b></p><ul>${notes}</ul>`}`;
}

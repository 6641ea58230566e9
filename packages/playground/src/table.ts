/** A table, a target and a level. */

import { save } from "leeway/store";
import { readTable, type Table, type TableSource } from "leeway/table";
import type { Runner } from "leeway/workers";
import { amount, percent } from "./format.js";
import { button, download, element, find, plotPlace, showFigures } from "./page.js";
import { refresher } from "./refresh.js";
import { predictionsCsv, type Report, reportOn } from "./report.js";
import { SAMPLES } from "./samples.js";
import { type Answers, fitStudy, type Study } from "./study.js";

const PREVIEW_ROWS = 5;

export function startTable(pool: Runner): void {
  const file = find<HTMLInputElement>("#file");
  const target = find<HTMLSelectElement>("#target");
  const slider = find<HTMLInputElement>("#level");
  const progress = find<HTMLProgressElement>("progress");
  const showPlot = plotPlace("#table-plot");

  // Each stage is kept until a control that it depends on changes.
  let source: { name: string; content: TableSource; table?: Table };
  let fitting: { controller: AbortController; study?: Study } = { controller: new AbortController() };

  async function currentStudy(): Promise<Study> {
    const [opened, attempt] = [source, fitting];
    if (!opened.table) {
      find("#table-title").textContent = opened.name;
      offerTargets([]);
      opened.table = await readTable(opened.content);
      offerTargets(opened.table.columns);
    }
    if (attempt.study) return attempt.study;
    find("#table-title").textContent = `Predicting ${target.value} in ${opened.name}`;
    const unticked = document.querySelectorAll<HTMLInputElement>("#inputs input:not(:checked)");
    Object.assign(progress, { hidden: false, value: 0 });
    try {
      attempt.study = await fitStudy(pool, opened.table, {
        target: target.value,
        ignore: Array.from(unticked, (box) => box.value),
        signal: attempt.controller.signal,
        onProgress: (share) => {
          progress.value = share;
        },
      });
      return attempt.study;
    } finally {
      progress.hidden = true;
    }
  }

  const refresh = refresher("#table-view", async () => {
    const study = await currentStudy();
    const level = slider.valueAsNumber / 100;
    const rows = study.unseen.map((row) => study.table.rows[row]);
    const answers = await pool.predict(study.model, rows, { level });
    const report = reportOn(study, answers);
    showReport(study, answers, report, level);
    showPlot(report.plot);
  });

  function refit(): void {
    fitting.controller.abort();
    fitting = { controller: new AbortController() };
    refresh();
  }

  function open(name: string, content: TableSource): void {
    source = { name, content };
    refit();
  }

  function openFirst(files: FileList | null | undefined): void {
    if (files?.length) open(files[0].name, files[0]);
    // Otherwise choosing the same file again, after editing it, would go unnoticed.
    file.value = "";
  }

  function showLevel(): void {
    find("#level-value").textContent = `${slider.value}%`;
  }

  find("#samples").append(...SAMPLES.map(({ label, file, make }) => button(label, () => open(file, make()))));
  file.addEventListener("change", () => openFirst(file.files));
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    location.hash = "#table";
    openFirst(event.dataTransfer.files);
  });
  target.addEventListener("change", offerInputs);
  target.addEventListener("change", refit);
  find("#inputs").addEventListener("change", refit);
  slider.addEventListener("input", showLevel);
  slider.addEventListener("input", refresh);
  showLevel();
  open(SAMPLES[0].file, SAMPLES[0].make());
}

/** The last column is the first guess at the target. */
function offerTargets(columns: readonly string[]): void {
  const target = find<HTMLSelectElement>("#target");
  target.replaceChildren(...columns.map((value) => element("option", { value }, value)));
  target.selectedIndex = columns.length - 1;
  offerInputs();
}

function offerInputs(): void {
  const others = [...find<HTMLSelectElement>("#target").options].filter((option) => !option.selected);
  find("#inputs").replaceChildren(
    ...others.map(({ value }) =>
      element("label", {}, element("input", { type: "checkbox", value, checked: true }), value),
    ),
  );
}

function previewTable({ actual, unseen }: Study, report: Report): HTMLElement {
  const titles = ["Row", "Actual", "Best guess", report.noun].map((title) => element("th", { scope: "col" }, title));
  const lines = actual.slice(0, PREVIEW_ROWS).map((_, i) => {
    const { actual, prediction, answer, isCovered } = report.describe(i);
    const cells = [String(unseen[i] + 1), actual, prediction, isCovered ? answer : `${answer} (missed)`];
    return element("tr", { className: isCovered ? "" : "missed" }, ...cells.map((text) => element("td", {}, text)));
  });
  return element("table", {}, element("thead", {}, element("tr", {}, ...titles)), element("tbody", {}, ...lines));
}

function showReport(study: Study, answers: Answers, report: Report, level: number): void {
  const { table, model, actual } = study;
  showFigures("#table-figures", [
    ["Aimed to cover", percent(level)],
    [`Covered, of ${amount(actual.length)} unseen rows`, percent(report.coverage, 1)],
    report.size,
  ]);
  find("#preview").replaceChildren(previewTable(study, report));
  const messages = new Set([...table.warnings, ...model.warnings, ...answers.warnings].map(({ message }) => message));
  find("#table-warnings").replaceChildren(...[...messages].map((message) => element("li", {}, message)));
  find("#table-guarantee").textContent = `Guarantee: ${model.guarantee.kind}. ${model.guarantee.assumption}`;
  find("#command").textContent = `leeway predict model.leeway new.csv --level ${level}`;
  find("#download-predictions").onclick = () => download("predictions.csv", predictionsCsv(study, report));
  find("#download-model").onclick = () => download("model.leeway", save(model) as Uint8Array<ArrayBuffer>);
}

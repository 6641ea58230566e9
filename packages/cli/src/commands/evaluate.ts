import type { Command } from "commander";
import { type Evaluation, evaluate } from "leeway";
import { parseNumber } from "../flags.js";
import { addJobFlags, type JobFlags, withRunner } from "../jobs.js";
import { addMethodFlags, withListsOfOne } from "../method-flags.js";
import { addReadFlags } from "../read-flags.js";
import { amount, describeMethod, percent } from "../summary.js";
import { outputOf } from "../tasks.js";
import { print, printColumns, printJson, type Terminal, warn, withProgress } from "../terminal.js";
import { addTrainingFlags, readTraining, type TrainingFlags } from "../training.js";

export function addEvaluate(program: Command, terminal: Terminal): void {
  const command = program.command("evaluate").description("measure coverage and sharpness by cross-validation");
  addTrainingFlags(command)
    .option("--folds <n>", "how many parts the rows are divided into (default: 5)", parseNumber)
    .option("--by <column>", "break the figures down by this column's values")
    .option("--json", "print JSON");
  addMethodFlags(addJobFlags(addReadFlags(command))).action(
    async (path: string, { json, jobs, redis, ...flags }: TrainingFlags & JobFlags) => {
      const { rows, options } = await readTraining(terminal, path, flags);
      const evaluation = await withProgress(terminal, "Evaluating", (progress) =>
        withRunner({ jobs, redis }, (runner) =>
          withListsOfOne(
            { ...options, ...progress },
            async (settings) => runner?.run("evaluate", rows, settings) ?? evaluate(rows, settings),
          ),
        ),
      );
      warn(terminal, evaluation.warnings);
      if (json) printJson(terminal, { ...evaluation, heldOut: undefined });
      else printEvaluation(terminal, evaluation, options);
    },
  );
}

function printEvaluation(terminal: Terminal, evaluation: Evaluation, { target, by, group }: TrainingFlags): void {
  const { figures } = outputOf(evaluation.task);
  const titles = ["Coverage", ...figures.map(([, title]) => title)];
  const values = (measured: Pick<Evaluation, "coverage" | "coverageError">): string[] => [
    `${percent(measured.coverage)} ± ${percent(measured.coverageError)}`,
    ...figures.map(([field, , format]) => {
      const value: unknown = Reflect.get(measured, field);
      return typeof value === "number" ? format(value) : "none";
    }),
  ];
  printColumns(terminal, [
    ...describeMethod(evaluation, target),
    ["Rows", `${amount(evaluation.rows)}, each held out in one of ${evaluation.folds} folds`],
    [],
    ...values(evaluation).map((value, i) => [titles[i], value]),
  ]);
  if (!evaluation.groups) return;
  print(terminal, "");
  const lines = evaluation.groups.map((part) => [String(part.group) || "(gap)", amount(part.rows), ...values(part)]);
  printColumns(terminal, [[by ?? group ?? "", "Rows", ...titles], ...lines]);
}

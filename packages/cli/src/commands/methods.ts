import type { Command } from "commander";
import { methods } from "leeway";
import { printColumns, printJson, type Terminal } from "../terminal.js";

export function addMethods(program: Command, terminal: Terminal): void {
  program
    .command("methods")
    .description("list every method with its task and guarantee")
    .option("--json", "print JSON, with each method's assumption and options")
    .action(({ json }: { json?: boolean }) => {
      if (json) return printJson(terminal, methods());
      const rows = methods().map(({ name, task, guarantee, summary }) => [name, task, guarantee, summary]);
      printColumns(terminal, [["METHOD", "TASK", "GUARANTEE", "SUMMARY"], ...rows]);
    });
}

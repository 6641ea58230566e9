import type { Command } from "commander";
import { LeewayError } from "leeway";
import { type Assessment, type DempsterMethod, dempster } from "leeway/dempster";
import { parseNumber } from "../flags.js";
import { printColumns, printJson, type Terminal, warn, withProgress } from "../terminal.js";

interface Flags {
  assert: string[];
  draws?: number;
  method?: DempsterMethod;
  seed?: number;
  json?: boolean;
}

export function addDempster(program: Command, terminal: Terminal): void {
  program
    .command("dempster")
    .description("weigh a claim about the probabilities behind counts, with no prior")
    .argument("<counts>", "such as a=7,b=2,c=8; give 0 for a category that is possible but was not seen")
    .requiredOption(
      "--assert <claim>",
      'such as "a <= 0.3", "a / b <= 3" or "a * d >= b * c"; may be repeated',
      (claim: string, earlier: string[] = []) => [...earlier, claim],
    )
    .option("--draws <n>", "random sets to draw (default: 100000, or fewer for many categories)", parseNumber)
    .option("--method <name>", "exact (the default), gibbs, gibbs-points or dirichlet-dsm")
    .option("--seed <n>", "makes another repeatable run (default: 0)", parseNumber)
    .option("--json", "print JSON: an object with p, q and r, or a list of them for several claims")
    .action(async (counts: string, { assert: assertions, json, ...options }: Flags) => {
      const inference = dempster(parseCounts(counts), options);
      const assessments = await withProgress(terminal, "Drawing", (progress) => inference.assess(assertions, progress));
      warn(terminal, inference.warnings);
      const results = assessments.map((assessment, i) => ({ assertion: assertions[i], ...assessment }));
      if (json) return printJson(terminal, results.length === 1 ? results[0] : results);
      const header = ["ASSERTION", "FOR (p)", "AGAINST (q)", "DON'T KNOW (r)"];
      printColumns(terminal, [header, ...results.map((result) => [result.assertion, ...withErrors(result)])]);
    });
}

function withErrors(assessment: Assessment): string[] {
  const parts = ["p", "q", "r"] as const;
  return parts.map((part) => `${assessment[part].toFixed(4)} ± ${assessment.standardError[part].toFixed(4)}`);
}

function parseCounts(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [index, entry] of text.split(",").entries()) {
    const divider = entry.lastIndexOf("=");
    const [name, count] = [entry.slice(0, Math.max(0, divider)).trim(), entry.slice(divider + 1).trim()];
    const place = `Entry ${index + 1} of the counts, ${JSON.stringify(entry.slice(0, 60))},`;
    if (name === "" || count === "" || Number.isNaN(Number(count))) {
      throw new LeewayError("invalid-input", `${place} is not a name and a count. Write them as a=7,b=2,c=8.`);
    }
    if (counts.has(name)) throw new LeewayError("invalid-input", `${place} repeats a name. List each category once.`);
    counts.set(name, Number(count));
  }
  return counts;
}

import { isUtf8 } from "node:buffer";
import type { Command } from "commander";
import { LeewayError } from "leeway";
import { type CredalNetwork, type Marginals, type NetworkMethod, readNetwork } from "leeway/networks";
import { readBytes } from "../files.js";
import { parseList, parseNumber } from "../flags.js";
import { print, printColumns, printJson, type Terminal, warn, withProgress } from "../terminal.js";

const MOST_BYTES = 2 ** 26;

interface Flags {
  upper?: string;
  widen?: number;
  evidence?: string[];
  query?: string[];
  method?: NetworkMethod;
  json?: boolean;
}

export function addNetwork(program: Command, terminal: Terminal): void {
  program
    .command("network")
    .description("give lower and upper probabilities in a credal or Bayesian network")
    .argument("<file>", "a BIF, XMLBIF or UAI (BAYES, V-CREDAL, H-CREDAL) file; - for standard input")
    .option("--upper <file>", "the upper bounds, when the first file holds the lower ones")
    .option("--widen <epsilon>", "turn each p into the interval from (1 - epsilon) p to that plus epsilon", parseNumber)
    .option("--evidence <pairs>", "what was observed, such as A=a,B=b", parseList)
    .option("--query <variables>", "the variables to answer for, such as A,B (default: all)", parseList)
    .option("--method <name>", "2u, exact, l2u, ipe, sv2u, mean-field or local-search (default: exact if feasible)")
    .option("--json", "print JSON, with marginals[variable][state] = [lower, upper]")
    .action(async (file: string, { upper, widen, evidence = [], query, method, json }: Flags) => {
      const text = await readText(file, terminal);
      const read = readNetwork(text, { upper: upper === undefined ? undefined : await readText(upper, terminal) });
      const network = widen === undefined ? read : read.widen(widen);
      const options = { evidence: parseEvidence(evidence), query, method };
      const result = await withProgress(terminal, "Solving", (progress) =>
        network.marginals({ ...options, ...progress }),
      );
      const { guarantee, warnings, ...rest } = result;
      warn(terminal, warnings);
      if (json) printJson(terminal, { ...rest, guarantee: guarantee.kind, assumption: guarantee.assumption });
      else printMarginals(terminal, network, result);
    });
}

/** UTF-16 if a byte-order mark says so, else UTF-8 if it is valid, else Latin-1. */
async function readText(path: string, terminal: Terminal): Promise<string> {
  const bytes = Buffer.from(await readBytes(terminal, path));
  if (bytes.length > MOST_BYTES)
    throw new LeewayError("too-large", `${JSON.stringify(path)} is over the limit of ${MOST_BYTES} bytes.`);
  const mark = bytes.toString("hex", 0, 2);
  if (mark === "fffe" || mark === "feff")
    return new TextDecoder(mark === "fffe" ? "utf-16le" : "utf-16be").decode(bytes);
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

/** Splits at the first "=", since states such as ">=7.5" are common. */
function parseEvidence(pairs: readonly string[]): Record<string, string> {
  const evidence = new Map<string, string>();
  for (const pair of pairs) {
    const divider = pair.indexOf("=");
    const [name, state] = [pair.slice(0, Math.max(0, divider)).trim(), pair.slice(divider + 1).trim()];
    const place = `--evidence has ${JSON.stringify(pair.slice(0, 60))}, which`;
    if (!name || !state)
      throw new LeewayError("invalid-input", `${place} is not a variable and a state. Write A=a,B=b.`);
    if (evidence.has(name)) throw new LeewayError("invalid-input", `${place} repeats a variable. Give each once.`);
    evidence.set(name, state);
  }
  return Object.fromEntries(evidence);
}

function printMarginals(terminal: Terminal, network: CredalNetwork, result: Marginals): void {
  const { marginals, method, guarantee, converged } = result;
  const asked = network.variables.filter(({ name }) => Object.hasOwn(marginals, name));
  const rows = asked.flatMap(({ name, states }) =>
    states.map((state) => [name, state, ...marginals[name][state].map((bound) => bound.toPrecision(6))]),
  );
  printColumns(terminal, [["VARIABLE", "STATE", "LOWER", "UPPER"], ...rows]);
  print(
    terminal,
    `\nMethod ${method}: ${guarantee.kind}${converged ? "" : ", not converged"}. ${guarantee.assumption}`,
  );
}

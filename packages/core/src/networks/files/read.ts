import { invalidInput, LeewayError } from "../../runtime/errors.js";
import { labelPositions } from "../../runtime/labels.js";
import { optional, readOptions, text as textOption } from "../../runtime/options.js";
import { show } from "../../runtime/wording.js";
import { CredalNetwork } from "../network.js";
import { checkLimit, describeRow, parentsOf, refusal, type Structure } from "../structure.js";
import { assemble, type Draft, type RowDraft } from "../tables.js";
import { parseBif } from "./bif.js";
import { Scanner } from "./scanner.js";
import { parseUai } from "./uai.js";
import { parseXmlbif } from "./xmlbif.js";

const MOST_CHARACTERS = 2 ** 26;

export function checkFileText(caller: string, text: unknown): asserts text is string {
  if (typeof text !== "string") throw invalidInput(`${caller} takes the text of a file, but got ${show(text)}.`);
  checkLimit(undefined, "The file", text.length, MOST_CHARACTERS, "characters");
}

/**
 * Reads the text of a BIF, XMLBIF or UAI (BAYES, V-CREDAL, H-CREDAL) file; the content tells which. With
 * `upper`, the two texts hold the lower and the upper bounds of one network, as in aGrUM's pairs of BIF files.
 *
 * @example
 * readNetwork("BAYES 1 2 1 1 0 2 0.3 0.7").widen(0.1).marginals().marginals[0][0]; // [0.27, 0.37]
 */
export function readNetwork(text: string, options?: { upper?: string }): CredalNetwork {
  const { upper } = readOptions("readNetwork", options, { upper: optional(textOption()) });
  const draft = parse(text);
  try {
    return new CredalNetwork(assemble(upper === undefined ? draft : pair(draft, parseUpper(upper))));
  } catch (error) {
    const isFromFile = error instanceof LeewayError && error.code === "invalid-input";
    throw isFromFile ? new LeewayError("invalid-file", error.message) : error;
  }
}

function parse(text: string): Draft {
  checkFileText("readNetwork", text);
  if (text.trimStart().startsWith("<")) return parseXmlbif(text);
  const scanner = new Scanner(text);
  if (["BAYES", "V-CREDAL", "H-CREDAL"].includes(scanner.token)) return parseUai(text);
  if (["network", "variable", "probability"].includes(scanner.token)) return parseBif(text);
  throw scanner.unexpected("a network in BIF, XMLBIF or UAI (BAYES, V-CREDAL or H-CREDAL)");
}

function parseUpper(text: string): Draft {
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof LeewayError
      ? new LeewayError(error.code, `In the file of upper bounds: ${error.message}`)
      : error;
  }
}

function signature(structure: Structure, variable: number): string {
  return JSON.stringify([
    structure.states[variable],
    parentsOf(structure, variable).map((parent) => structure.names[parent]),
  ]);
}

function pair(lower: Draft, upper: Draft): Draft {
  const { structure, lines } = lower;
  const [ours, theirs] = [labelPositions(structure.names), labelPositions(upper.structure.names)];
  const extra = upper.structure.names.find((name) => !ours.has(name));
  if (extra !== undefined) throw invalidInput(`${show(extra)} is only in the file of upper bounds.`);
  const rows = structure.names.map((name, variable) => {
    const twin = theirs.get(name);
    if (twin === undefined || signature(structure, variable) !== signature(upper.structure, twin)) {
      throw refusal(lines?.[variable], `${show(name)} must have the same states and parents, in order, in both files.`);
    }
    return lower.rows[variable]?.map((low, row): RowDraft => {
      const high = upper.rows[twin]?.[row];
      if (low && high && "lower" in low && "upper" in high) return { ...low, upper: high.upper };
      const subject = describeRow(structure, variable, row);
      throw refusal(
        low?.line ?? lines?.[variable],
        `${subject} must be in both files, with one number for each state.`,
      );
    });
  });
  return { structure, rows, lines };
}

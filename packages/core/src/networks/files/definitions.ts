/** What BIF and XMLBIF have in common: variables in one place, and their parents and tables in another. */

import { show, suggest } from "../../runtime/wording.js";
import { refusal, rowCount, type Structure, toStructure } from "../structure.js";
import type { Draft, RowDraft } from "../tables.js";

export interface VariableBlock {
  readonly name: string;
  readonly states: readonly string[];
  readonly line: number;
}

export interface TableBlock {
  readonly name: string;
  readonly parents: readonly string[];
  readonly line: number;
  rows(structure: Structure, variable: number): (RowDraft | undefined)[];
}

export function joinBlocks(
  variables: readonly VariableBlock[],
  tables: readonly TableBlock[],
  lastLine: number,
): Draft {
  if (variables.length === 0) throw refusal(lastLine, "The file declares no variables.");
  const declared = new Set(variables.map(({ name }) => name));
  const byName = new Map<string, TableBlock>();
  for (const table of tables) {
    const unknown = [table.name, ...table.parents].find((name) => !declared.has(name));
    if (unknown !== undefined)
      throw refusal(table.line, `${show(unknown)} is not declared. ${suggest(unknown, [...declared])}`);
    if (byName.has(table.name)) throw refusal(table.line, `${show(table.name)} has a second table.`);
    byName.set(table.name, table);
  }
  const own = variables.map(({ name, line }) => {
    const table = byName.get(name);
    if (!table) throw refusal(line, `${show(name)} has no table.`);
    return table;
  });
  const structure = toStructure(variables.map((variable, index) => ({ ...variable, parents: own[index].parents })));
  return {
    structure,
    rows: own.map((table, variable) => table.rows(structure, variable)),
    lines: own.map(({ line }) => line),
  };
}

/** Cuts a table that is written as one list into precise rows. */
export function splitTable(
  structure: Structure,
  variable: number,
  { values, line }: { values: readonly number[]; line: number },
  statesChange: "fastest" | "slowest",
): RowDraft[] {
  const [states, rows] = [structure.states[variable], rowCount(structure, variable)];
  if (values.length !== rows * states.length) {
    const problem = `has ${values.length} numbers, but needs ${rows * states.length}`;
    throw refusal(line, `The table of ${show(structure.names[variable])} ${problem}.`);
  }
  return Array.from({ length: rows }, (_, row) => {
    const own = states.map(
      (_, state) => values[statesChange === "fastest" ? row * states.length + state : state * rows + row],
    );
    return { lower: own, upper: own, line };
  });
}

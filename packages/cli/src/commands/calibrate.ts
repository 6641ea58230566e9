import type { Command } from "commander";
import { calibrateTable, type OutputColumns, type SetOptions } from "leeway";
import { type ExpectedColumn, readTable, streamTable } from "leeway/table";
import { checkOutput, readBytes } from "../files.js";
import { parseList, parseNumber } from "../flags.js";
import { chooseOutputColumns } from "../output-columns.js";
import { addReadFlags, splitReadFlags } from "../read-flags.js";
import { amount, saveModel } from "../summary.js";
import { type Terminal, warn } from "../terminal.js";
import { checkHasRows } from "../training.js";

type Flags = Partial<OutputColumns> & SetOptions & { out: string };

export function addCalibrate(program: Command, terminal: Terminal): void {
  const command = program
    .command("calibrate")
    .description("calibrate a file of another model's outputs, and save the calibration")
    .argument("<predictions>", "a table of outputs for rows that the model was not trained on; - for standard input")
    .requiredOption("--out <file>", "where to save the calibration")
    .option("--actual <column>", "the true outcomes (default: a column named like actual, y or label)")
    .option("--level <share>", "the coverage to aim for (default: 0.9)", parseNumber)
    .option("--group <column>", "make coverage hold within each of this column's values")
    .option("--weight <column>", "how much likelier each row is among new rows")
    .option("--score <name>", "absolute or signed for intervals; lac, aps, raps, saps or top-k for sets")
    .optionsGroup("For intervals:")
    .option("--prediction <column>", "point predictions (default: a column named like prediction or y_pred)")
    .option("--lower <column>", "the lower end of a band (default: lower, if there is also upper)")
    .option("--upper <column>", "its upper end")
    .option("--scale <column>", "how hard each row is; intervals widen in proportion")
    .optionsGroup("For sets:")
    .option("--probabilities <columns>", "one for each class (default: those named like p_cat, or cat)", parseList)
    .option("--classes <labels>", "the label of each of those columns (default: from their names)", parseList)
    .option("--by-class", "make coverage hold for every true class")
    .option("--non-empty", "put the most probable label in a set that would be empty")
    .option("--randomize", "count a random share of a label's own probability")
    .option("--no-randomize", "count all of it")
    .option("--penalty <number>", "the cost of each further rank, for raps and saps", parseNumber)
    .option("--free-ranks <n>", "how many ranks raps leaves without penalty", parseNumber)
    .option("--seed <n>", "makes another repeatable run (default: 0)", parseNumber);
  addReadFlags(command).action(async (path: string, allFlags: Flags) => {
    const [reading, { out, ...flags }] = splitReadFlags(allFlags);
    const { actual, prediction, lower, upper, scale, group, weight, probabilities, classes, ...options } = flags;
    await checkOutput(out, [path]);
    const bytes = await readBytes(terminal, path);
    const { value: sample } = await streamTable(bytes, { ...reading, columns: [] }).next();
    checkHasRows(sample);
    const columns = chooseOutputColumns(flags, sample);
    const table = await readTable(bytes, { ...reading, columns: typesOf(columns) });
    warn(terminal, table.warnings);
    const model = calibrateTable(table.rows, columns, options);
    const roles = Object.entries(columns).filter(([role, names]) => names !== undefined && role !== "actual");
    const lines = roles.map(([role, names]) => [role[0].toUpperCase() + role.slice(1), [names].flat().join(", ")]);
    await saveModel(terminal, model, out, [["Rows", amount(table.rows.length)], ...lines]);
  });
}

function typesOf({ actual, classes, group, probabilities = [], ...numeric }: OutputColumns): ExpectedColumn[] {
  const numbers = [...probabilities, ...Object.values(numeric)].filter((name) => name !== undefined);
  const columns: ExpectedColumn[] = numbers.map((name) => ({ name, type: "number" }));
  columns.push(
    classes ? { name: actual, type: "category", labels: classes.map(String) } : { name: actual, type: "number" },
  );
  return group === undefined || columns.some(({ name }) => name === group)
    ? columns
    : [...columns, { name: group, type: "category" }];
}

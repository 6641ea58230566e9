// Holds the doc comments' examples to the API. They are fragments that leave their data undefined, so they are
// type-checked rather than run.

import { resolve } from "node:path";
import ts from "typescript";
import { loadProgram } from "./program.mjs";

/** Undefined names, with and without a suggestion or in shorthand; unused ones; and types that these leave open. */
const EXPECTED = [2304, 2552, 2591, 18004, 6133, 6198, 7006, 7031, 18046];

export function checkExamples(items) {
  const functions = items.filter(({ isValue }) => isValue);
  const withImports = (code) =>
    `${functions
      .filter(({ name }) => new RegExp(`(?<![.\\w])${name}\\(`).test(code))
      .map(({ name, entries }) => `import { ${name} } from "${entries[0]}";\n`)
      .join("")}${code}\nexport {};`;
  const examples = functions.filter(({ example }) => example);
  const pathOf = ({ name }) => resolve(`example-${name}.ts`);
  const program = loadProgram(new Map(examples.map((item) => [pathOf(item), withImports(item.example)])));
  return examples.flatMap((item) => {
    const file = program.getSourceFile(pathOf(item));
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
      .filter(({ code }) => !EXPECTED.includes(code))
      .map(({ messageText }) => `The example of ${item.name}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
  });
}

// Finds the cases of a benchmark or replication run, and prints their rows.

import { readdirSync } from "node:fs";

/** The names of all cases in `folder`, or just those wanted. */
export function caseNames(folder, wanted) {
  const names = readdirSync(folder)
    .filter((file) => file.endsWith(".mjs"))
    .map((file) => file.slice(0, -4));
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown) {
    console.error(`There is no case "${unknown}". Choose from ${names.join(", ")}.`);
    process.exit(2);
  }
  return wanted.length > 0 ? wanted : names;
}

/** A case's default export. */
export async function loadCase(folder, name) {
  return (await import(new URL(`${name}.mjs`, folder))).default;
}

/** A row of a Markdown table. */
export function printRow(cells) {
  console.log(
    `| ${cells.map((cell) => (typeof cell === "number" ? Number(cell.toPrecision(6)) : (cell ?? ""))).join(" | ")} |`,
  );
}

export function printHeader(titles) {
  printRow(titles);
  printRow(titles.map(() => "---"));
}

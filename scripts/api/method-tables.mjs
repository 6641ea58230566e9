// The tables at the end of docs/methods.md, from the registry.

const MARK = '<!-- Written by "npm run api" from the registry. -->\n';

export function withMethodTables(page, methods) {
  const tables = [...new Set(methods.map(({ task }) => task))].map((task) => {
    const rows = methods
      .filter((method) => method.task === task)
      .map(
        ({ name, guarantee, summary, options }) =>
          `| \`${name}\` | ${guarantee} | ${options ? "yes" : "no"} | ${summary.replaceAll("|", "\\|")} |`,
      );
    const head = ["| Method | Guarantee | Fits a table | What it does |", "| --- | --- | --- | --- |"];
    return [`\n### Task: ${task}\n`, ...head, ...rows].join("\n");
  });
  return `${page.split(MARK)[0]}${MARK}${tables.join("\n")}\n`;
}

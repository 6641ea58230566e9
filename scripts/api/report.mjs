// api.txt: all that a program can rely on, one fact a line, so that a change to it reads well in a diff.

import { execFileSync } from "node:child_process";
import { moduleNames } from "../wasm-modules.mjs";

const sorted = (members = [], indent = "  ") => members.map(({ text }) => indent + text).sort();

function declaration({ heads, members, variants = [], entries }) {
  return [
    ...heads.map((head) => `${head}  // ${entries.join(", ") || "its name is not exported"}`),
    ...sorted(members),
    ...variants.flatMap(({ method, members: own }) => [`  with ${method}`, ...sorted(own, "    ")]),
  ];
}

function commandLine() {
  const help = (...command) =>
    execFileSync(process.execPath, ["dist/cli.js", ...command, "--help"], { encoding: "utf8" });
  const commands = [
    ...help()
      .split("Commands:")[1]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => name);
  return commands.flatMap((name) => {
    const text = help(name);
    const flags = [...text.matchAll(/^ {2}((?:-\w, )?--\S+(?: [<[]\S+)?)/gm)].map(([, flag]) => `  ${flag}`);
    return [/^Usage: (.*)/.exec(text)[1], ...flags.sort()];
  });
}

export function report(items, methods) {
  const sections = {
    "Functions and types": items.flatMap(declaration),
    "Methods and their guarantees": methods.map(({ task, name, guarantee }) => `${task} ${name}: ${guarantee}`).sort(),
    "Command line": commandLine(),
    Modules: moduleNames().map((name) => `leeway/wasm/${name}.wasm`),
  };
  const lines = Object.entries(sections).flatMap(([title, body]) => ["", `# ${title}`, "", ...body]);
  return `The public API. "npm run api" writes this file, and CI fails if it is out of date.\n${lines.join("\n")}\n`;
}

// Installs the package as users do, from a tarball and from a git URL, each into an empty folder with no
// Rust on PATH. Then runs the README's first example from ESM and CJS, and the CLI.
//
//   node test/package/check.mjs [TARBALL]

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const root = resolve(import.meta.dirname, "../..");
const scratch = mkdtempSync(join(tmpdir(), "leeway-package-"));
const PATH = process.env.PATH.split(delimiter).filter(
  (folder) => !existsSync(join(folder, "cargo")) || existsSync(join(folder, "sh")),
);

function run(cwd, command, ...args) {
  const env = { ...process.env, PATH: PATH.join(delimiter) };
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

const [, example, output] = /```js\n([\s\S]*?)```\n\n```output\n([\s\S]*?)```/.exec(
  readFileSync(join(root, "README.md"), "utf8"),
);
const entries = Object.keys(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).exports)
  .filter((path) => !path.includes(".", 1))
  .map((path) => `leeway${path.slice(1)}`);

function checkInstall(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error", source);

  writeFileSync(join(folder, "example.mjs"), example);
  writeFileSync(
    join(folder, "example.cjs"),
    example.replace(/import (\{.*\}) from (".*");/g, "const $1 = require($2);"),
  );
  for (const file of ["example.mjs", "example.cjs"]) assert.equal(run(folder, "node", file), output);
  run(folder, "node", "-e", `for (const entry of ${JSON.stringify(entries)}) { require(entry); import(entry); }`);
  cpSync(join(import.meta.dirname, "loading.mjs"), join(folder, "loading.mjs"));
  run(folder, "node", "loading.mjs", join(root, "packages/core/src/table/fixtures"));

  const rows = Array.from({ length: 200 }, (_, i) => `${i % 17},${"abc"[i % 3]},${2 * (i % 17) + Math.sin(i)}`);
  writeFileSync(join(folder, "data.csv"), `x,kind,y\n${rows.join("\n")}\n`);
  const leeway = (...args) => run(folder, join(folder, "node_modules/.bin/leeway"), ...args);
  leeway("fit", "data.csv", "--target", "y", "--out", "model.leeway");
  assert.match(leeway("predict", "model.leeway", "data.csv"), /^x,kind,y,prediction,lower,upper\r?\n0,a,0,/);
  assert.ok(JSON.parse(leeway("evaluate", "data.csv", "--target", "y", "--json")).coverage > 0.8);
  assert.match(leeway("evaluate", "data.csv", "--target", "y", "--report", "-"), /<svg /);
  assert.match(run(folder, "node", "-p", 'require("leeway/plot").plotPit([0.2, 0.7])'), /^<svg /);
  console.log(`${name}: ESM, CJS and the CLI work`);
  return folder;
}

try {
  const given = process.argv[2];
  if (!given) run(root, "npm", "pack", "--loglevel=error", "--pack-destination", scratch);
  checkInstall("tarball", given ? resolve(given) : join(scratch, readdirSync(scratch)[0]));
  checkInstall("git", `git+${pathToFileURL(root)}`);
} finally {
  rmSync(scratch, { recursive: true });
}

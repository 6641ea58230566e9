// Brings a checkout up to date: dependencies, stale WebAssembly modules, and dist/. Needs only Node
// unless the Rust sources have changed. Steps whose inputs are unchanged are skipped.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isFresh, isPackingFresh, moduleNames, ROOT } from "./wasm-modules.mjs";

function run(command) {
  // Standard output is left to the command that follows the set-up.
  const { status } = spawnSync(command, { cwd: ROOT, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs `command` unless the stamp in the folder it makes says that `inputs` are unchanged. */
function runIfChanged(folder, inputs, command) {
  const hash = createHash("sha256");
  for (const file of inputs) hash.update(file).update(readFileSync(join(ROOT, file)));
  const [digest, stamp] = [hash.digest("hex"), join(ROOT, folder, ".inputs")];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  run(command);
  writeFileSync(stamp, digest);
}

function filesUnder(folder) {
  const options = { recursive: folder !== "scripts" };
  const files = readdirSync(join(ROOT, folder), options).filter((file) => /\.(ts|m?js|wasm)$/.test(file));
  return files.sort().map((file) => join(folder, file));
}

const { packageManager } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const install = "install --frozen-lockfile --config.confirmModulesPurge=false --loglevel=error";
runIfChanged("node_modules", ["pnpm-lock.yaml"], `npx --yes ${packageManager} ${install}`);

const areModulesFresh = moduleNames().every((name) => isFresh(name, ["quick", "release"]));
if (!areModulesFresh || !isPackingFresh()) run("node scripts/build-wasm.mjs");

const sources = [
  "package.json",
  "tsup.config.ts",
  ...filesUnder("scripts"),
  ...filesUnder("scripts/packing"),
  ...filesUnder("packages/core/src"),
  ...filesUnder("packages/cli/src"),
];
runIfChanged("dist", sources, "npx tsup --silent");

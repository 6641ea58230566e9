// Builds the WebAssembly modules whose Rust sources have changed.
//
//   node scripts/build-wasm.mjs [MODULE…] [--quick] [--force] [--check]
//
// The name "packing" stands for the packer and unpacker in scripts/packing/.
// --quick skips link-time optimisation and wasm-opt; --force rebuilds fresh modules too; --check builds
// nothing, and fails unless every module is a release build of the present sources.

import { spawn } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { trimPanics } from "./trim-wasm.mjs";
import { optimizerArguments, rustFlags } from "./wasm-flags.mjs";
import {
  isFresh,
  isPackingFresh,
  MODULES,
  moduleNames,
  OUTPUT,
  PACKING,
  PACKING_CRATE,
  ROOT,
  sourceHash,
  stamp,
} from "./wasm-modules.mjs";
import { wrapGlue, wrapTypes } from "./wrap-glue.mjs";

function fail(message) {
  console.error(message);
  process.exit(1);
}

function run(command, args, env = process.env) {
  return new Promise((done) => {
    spawn(command, args, { cwd: ROOT, stdio: ["ignore", 2, 2], env })
      .on("error", () =>
        fail(`Cannot run ${command}. Changing the Rust sources needs the tools of scripts/setup-rust.sh.`),
      )
      .on("close", (status) => (status === 0 ? done() : process.exit(status ?? 1)));
  });
}

async function optimize(built, target) {
  const trimmed = built.replace(/wasm$/, "trimmed.wasm");
  writeFileSync(trimmed, trimPanics(readFileSync(built)));
  await run(process.execPath, optimizerArguments(trimmed, target));
}

/** The packer and the unpacker need no glue, and are always release builds. */
async function buildPacking(env) {
  console.error("Building the packer and unpacker");
  const [hash, platform, targetFolder] = [sourceHash(PACKING_CRATE), "wasm32-unknown-unknown", join(ROOT, "target")];
  const command = ["build", "--quiet", "--release", `--target=${platform}`, `--target-dir=${targetFolder}`];
  mkdirSync(PACKING, { recursive: true });
  for (const [name, features] of Object.entries({ packer: "packer", unpacker: "" })) {
    await run("cargo", [...command, "--package=leeway-wasm-packing", `--features=${features}`], env);
    await optimize(join(targetFolder, platform, "release/leeway_wasm_packing.wasm"), join(PACKING, `${name}.wasm`));
  }
  writeFileSync(join(PACKING, "stamp.txt"), `${stamp(hash, "release")}\n`);
}

async function build(name, profile, env) {
  console.error(`Building the ${name} module (${profile})`);
  const hash = sourceHash(join(MODULES, name));
  const scratch = join(ROOT, "target/wasm-pack", name);
  const packing = [
    "--mode=no-install",
    "--target=web",
    "--no-opt",
    "--no-pack",
    `--out-dir=${scratch}`,
    "--out-name=module",
  ];
  const profileFlag = profile === "release" ? "--release" : `--profile=${profile}`;
  await run("wasm-pack", ["--quiet", "build", join(MODULES, name), ...packing, profileFlag], env);

  const [built, target] = [join(scratch, "module_bg.wasm"), join(OUTPUT, `${name}.wasm`)];
  mkdirSync(OUTPUT, { recursive: true });
  if (profile === "release") {
    await optimize(built, target);
  } else {
    copyFileSync(built, target);
  }
  const read = (file) => readFileSync(join(scratch, file), "utf8");
  writeFileSync(join(OUTPUT, `${name}.d.ts`), wrapTypes(name, read("module.d.ts")));
  writeFileSync(join(OUTPUT, `${name}.js`), `${stamp(hash, profile)}\n${wrapGlue(name, read("module.js"))}`);
}

const flag = { type: "boolean" };
const { values, positionals } = parseArgs({
  options: { quick: flag, force: flag, check: flag },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : [...moduleNames(), "packing"];
const profiles = values.quick ? ["quick", "release"] : ["release"];
const stale = names.filter(
  (name) => values.force || !(name === "packing" ? isPackingFresh() : isFresh(name, profiles)),
);

if (values.check && stale.length > 0) fail(`Stale modules: ${stale.join(", ")}. Run "npm run wasm" and commit them.`);
if (stale.length > 0) {
  const env = { ...process.env, CARGO_ENCODED_RUSTFLAGS: rustFlags().join("\x1f") };
  // Cargo builds one module at a time, so a second worker lets wasm-opt run meanwhile.
  const work = async () => {
    for (let name = stale.shift(); name; name = stale.shift()) {
      await (name === "packing" ? buildPacking(env) : build(name, profiles[0], env));
    }
  };
  await Promise.all([work(), work()]);
}

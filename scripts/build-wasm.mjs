// Builds the WebAssembly modules whose Rust sources have changed.
//
//   node scripts/build-wasm.mjs [MODULE…] [--quick] [--force] [--check]
//
// --quick skips link-time optimisation and wasm-opt; --force rebuilds fresh modules too; --check builds
// nothing, and fails unless every module is a release build of the present sources.

import { spawn, spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { isFresh, MODULES, moduleNames, OUTPUT, ROOT, sourceHash, stamp } from "./wasm-modules.mjs";
import { wrapGlue, wrapTypes } from "./wrap-glue.mjs";

const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];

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

/** SIMD on, and no path of this machine in the module's panic locations. */
function rustFlags() {
  const cargoHome = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  const sysroot = spawnSync("rustc", ["--print", "sysroot"], { encoding: "utf8" }).stdout?.trim();
  const metadata = spawnSync("cargo", ["metadata", "--format-version=1", "--filter-platform=wasm32-unknown-unknown"], {
    cwd: ROOT,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const registries = (metadata.status === 0 ? JSON.parse(metadata.stdout).packages : [])
    .filter(({ source }) => source)
    .map(({ manifest_path }) => resolve(manifest_path, "../.."));
  const prefixes = [[cargoHome, "cargo"], [sysroot, "rust"], ...[...new Set(registries)].map((path) => [path, "deps"])];
  return ["-Ctarget-feature=+simd128", ...prefixes.map(([from, to]) => `--remap-path-prefix=${from}=${to}`)];
}

async function build(name, profile, env) {
  console.error(`Building the ${name} module (${profile})`);
  const hash = sourceHash(name);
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
    const flags = ["-O3", "--strip-debug", "--strip-producers", ...FEATURES.map((feature) => `--enable-${feature}`)];
    await run(process.execPath, [
      join(ROOT, "scripts/node_modules/binaryen/bin/wasm-opt"),
      built,
      ...flags,
      "-o",
      target,
    ]);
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
const names = positionals.length > 0 ? positionals : moduleNames();
const stale = names.filter((name) => values.force || !isFresh(name, values.quick ? ["quick", "release"] : ["release"]));

if (values.check && stale.length > 0) fail(`Stale modules: ${stale.join(", ")}. Run "npm run wasm" and commit them.`);
if (stale.length > 0) {
  const env = { ...process.env, CARGO_ENCODED_RUSTFLAGS: rustFlags().join("\x1f") };
  // Cargo builds one module at a time, so a second worker lets wasm-opt run meanwhile.
  const work = async () => {
    while (stale.length > 0) await build(stale.shift(), values.quick ? "quick" : "release", env);
  };
  await Promise.all([work(), work()]);
}

// Each crate's hot kernel three ways: native with default CPU features, as released, and as released but without SIMD.
// The workloads are in bench/kernels. Nothing is copied in or out, so this measures only the code that is generated.

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { trimPanics } from "../../../scripts/trim-wasm.mjs";
import { optimizerArguments, rustFlags } from "../../../scripts/wasm-flags.mjs";
import { ROOT } from "../../../scripts/wasm-modules.mjs";
import { agrees } from "../measure.mjs";

const [PACKAGE, WASM] = ["leeway-kernel-bench", "wasm32-unknown-unknown"];
const [ROUNDS, TARGET] = [15, 1.5];

const output = (command, args) => execFileSync(command, args, { encoding: "utf8" }).trim();

function hasRust() {
  const libraries = spawnSync("rustc", ["--print", "target-libdir", "--target", WASM], { encoding: "utf8" });
  return libraries.status === 0 && existsSync(libraries.stdout.trim());
}

/** Each build has its own folder, since other flags would rebuild everything. */
function cargo(build, flags, args) {
  const folder = join(ROOT, "target/kernels", build);
  const env = { ...process.env, CARGO_TARGET_DIR: folder, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") };
  execFileSync("cargo", [...args, "--quiet", "--release", "-p", PACKAGE], { cwd: ROOT, env, stdio: ["ignore", 2, 2] });
  return folder;
}

function buildModule(build, flags) {
  const folder = cargo(build, flags, ["rustc", "--lib", "--crate-type=cdylib", `--target=${WASM}`]);
  const [trimmed, optimized] = [join(folder, "trimmed.wasm"), join(folder, "kernels.wasm")];
  writeFileSync(trimmed, trimPanics(readFileSync(join(folder, WASM, "release/leeway_kernel_bench.wasm"))));
  execFileSync(process.execPath, optimizerArguments(trimmed, optimized));
  return new WebAssembly.Module(readFileSync(optimized));
}

/** A function that times one run of a workload, warmed up for long enough that V8 has optimized it. */
function inModule(module, index) {
  const { prepare, run } = new WebAssembly.Instance(module).exports;
  prepare(index);
  for (let warmUp = 0; warmUp < 3; warmUp++) run();
  return () => {
    const start = performance.now();
    const digest = run();
    return [(performance.now() - start) / 1000, digest];
  };
}

export default function* kernels() {
  if (!hasRust()) return console.log("\nSkipped the kernels: they need the Rust tools of scripts/setup-rust.sh.");
  const program = join(cargo("native", [], ["build"]), "release", PACKAGE);
  const flags = rustFlags();
  const modules = [buildModule("simd", flags), buildModule("scalar", [...flags, "-Ctarget-feature=-simd128"])];
  for (const [index, name] of output(program, []).split("\n").entries()) {
    const natively = () =>
      output(program, [String(index)])
        .split(" ")
        .map(Number);
    const sides = [natively, ...modules.map((module) => inModule(module, index))];
    const rounds = Array.from({ length: ROUNDS }, () => sides.map((side) => side()));
    const median = (side) => rounds.map((round) => round[side][0]).sort((a, b) => a - b)[ROUNDS >> 1];
    const [native, simd, scalar] = [0, 1, 2].map(median);
    const [expected, ...digests] = rounds[0].map(([, digest]) => digest);
    const cells = {
      Kernel: name,
      "Native, ms": (1000 * native).toFixed(1),
      "WebAssembly, ms": (1000 * simd).toFixed(1),
      [`Times native (target ${TARGET})`]: `${(simd / native).toFixed(2)}${simd > TARGET * native ? " (missed)" : ""}`,
      "Times as long without SIMD": (scalar / simd).toFixed(2),
    };
    yield { cells, agree: agrees(digests, [expected, expected], 1e-6) };
  }
}

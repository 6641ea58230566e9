// The module "virtual:worker", for tsup and vitest: the worker's script as a string, and the WebAssembly modules.
//
// The script is bundled without the modules, which the pool sends to each worker, so that a bundle holds them once.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { OUTPUT, ROOT } from "./wasm-modules.mjs";

export const WORKER_MODULE = "virtual:worker";

export async function embedWorker() {
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, "packages/core/src/workers/worker-main.ts")],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    write: false,
    plugins: [
      {
        name: "no-wasm",
        setup: (bundler) => bundler.onLoad({ filter: /\.wasm$/ }, () => ({ contents: 'export default "";' })),
      },
    ],
  });
  const names = readdirSync(OUTPUT)
    .sort()
    .flatMap((file) => (file.endsWith(".wasm") ? [file.slice(0, -5)] : []));
  return [
    ...names.map((name, i) => `import m${i} from ${JSON.stringify(join(OUTPUT, `${name}.wasm`))};`),
    `export const modules = { ${names.map((name, i) => `"${name}": m${i}`).join(", ")} };`,
    `export const source = ${JSON.stringify(outputFiles[0].text)};`,
  ].join("\n");
}

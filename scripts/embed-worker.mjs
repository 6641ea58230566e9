// The module "virtual:worker", for tsup and vitest: the worker's script, and the WebAssembly modules.
//
// The script is bundled without the modules, which the pool sends to each worker, so that a bundle holds them once.

import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { FIRST, pack } from "./pack-modules.mjs";
import { OUTPUT, ROOT } from "./wasm-modules.mjs";

export const WORKER_MODULE = "virtual:worker";

async function bundleScript() {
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
  return outputFiles[0].text;
}

/** With `scriptFrom`, the module imports the script from there instead of holding it. */
export async function embedWorker(scriptFrom) {
  const names = readdirSync(OUTPUT)
    .sort()
    .flatMap((file) => (file.endsWith(".wasm") ? [file.slice(0, -5)] : []));
  return [
    ...names.map((name, i) => `import m${i} from ${JSON.stringify(join(OUTPUT, `${name}.wasm`))};`),
    `export const modules = { ${names.map((name, i) => `"${name}": m${i}`).join(", ")} };`,
    scriptFrom
      ? `export { default as script } from "${scriptFrom}";`
      : `export const script = ${JSON.stringify(await bundleScript())};`,
  ].join("\n");
}

/**
 * Both forms of the script, between which the `imports` of package.json choose. The packed one is a fifth smaller than
 * gzip can make the plain one, and borrows its unpacker from the first module.
 */
export async function writeWorkerScript(folder) {
  const script = await bundleScript();
  const [text] = pack([{ bytes: Buffer.from(script), base: -1 }]);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "plain.cjs"), `module.exports = ${JSON.stringify(script)};\n`);
  writeFileSync(
    join(folder, "packed.js"),
    `import first from "../wasm/${FIRST}.js";\nexport default { text: "${text}", base: first.base };\n`,
  );
}

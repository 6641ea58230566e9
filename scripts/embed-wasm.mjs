// What a .wasm import becomes, in the package and under vitest.
//
// Bundlers get packed text, since embedding is the one way of loading that all of them handle without set-up. Node
// reads the files.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packModules, unpackerText } from "./pack-modules.mjs";
import { moduleNames, OUTPUT } from "./wasm-modules.mjs";

export function embedWasm(path) {
  return `export default ${JSON.stringify({ folder: dirname(path) })};`;
}

/**
 * Tools that trace which files to deploy, such as Vercel's, follow the embedded form, though Node will then choose the
 * one on disk. This function is never called, and only shows them those files.
 */
function tracerHint(name) {
  return `(keep) => keep(__dirname + "/on-disk.cjs", __dirname + "/${name}.wasm");\n`;
}

/** Every form of every module. The `imports` of package.json choose among them, so one build serves all hosts. */
export function writeModules(folder) {
  mkdirSync(folder, { recursive: true });
  const write = (file, content) => writeFileSync(join(folder, file), content);
  write("absent.js", 'export default "";\n');
  write("on-disk.js", "export default { folder: import.meta.dirname };\n");
  write("on-disk.cjs", "module.exports = { folder: __dirname };\n");

  const modules = new Map(moduleNames().map((name) => [name, readFileSync(join(OUTPUT, `${name}.wasm`))]));
  for (const [name, bytes] of modules) {
    write(`${name}.wasm`, bytes);
    write(`${name}.workerd.js`, `export { default } from "./${name}.wasm";\n`);
  }
  for (const { name, base, text } of packModules(modules)) {
    const unpacker = `const base = "${unpackerText()}";`;
    const packed = `{ text: "${text}", base }`;
    write(`${name}.js`, `${base ? `import base from "./${base}.js";` : unpacker}\nexport default ${packed};\n`);
    const required = base ? `const base = require("./${base}.cjs");` : unpacker;
    write(`${name}.cjs`, `${required}\nmodule.exports = ${packed};\n${modules.has(name) ? tracerHint(name) : ""}`);
  }
}

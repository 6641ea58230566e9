// How a .wasm import becomes JavaScript, for tsup and vitest: deflated, then base64.
//
// Embedding is the one way of loading that every bundler and runtime handles without set-up. Deflating first
// makes a gzipped bundle a quarter smaller than plain base64 does, and the package's files less than half the size.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { moduleNames, OUTPUT } from "./wasm-modules.mjs";

function toLiteral(bytes) {
  return `"${deflateRawSync(bytes, { level: 9 }).toString("base64")}"`;
}

export function embedWasm(path) {
  return `export default ${JSON.stringify({ folder: dirname(path) })};`;
}

/** Every form of every module. The `imports` of package.json choose among them, so one build serves all hosts. */
export function writeModules(folder) {
  mkdirSync(folder, { recursive: true });
  const write = (file, content) => writeFileSync(join(folder, file), content);
  write("absent.js", 'export default "";\n');
  write("on-disk.js", "export default { folder: import.meta.dirname };\n");
  write("on-disk.cjs", "module.exports = { folder: __dirname };\n");
  for (const name of moduleNames()) {
    const bytes = readFileSync(join(OUTPUT, `${name}.wasm`));
    const literal = toLiteral(bytes);
    write(`${name}.wasm`, bytes);
    write(`${name}.js`, `export default ${literal};\n`);
    write(`${name}.cjs`, `module.exports = ${literal};\n`);
    write(`${name}.workerd.js`, `export { default } from "./${name}.wasm";\n`);
  }
}

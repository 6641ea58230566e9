// Writes the package's type declarations to dist/types/. tsup's own bundling of them takes four times as long and
// gigabytes of memory, on the machine of everyone who installs from git.

import { execFileSync } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

export function emitTypes() {
  rmSync("dist/types", { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "packages/core"], { stdio: "inherit" });
  cpSync("packages/core/src/wasm", "dist/types/esm/wasm", {
    recursive: true,
    filter: (path) => !/\.(js|wasm)$/.test(path),
  });
  // The same declarations serve `require` once a manifest beside them says that they are CommonJS.
  cpSync("dist/types/esm", "dist/types/cjs", { recursive: true });
  writeFileSync("dist/types/cjs/package.json", '{ "type": "commonjs" }\n');
}

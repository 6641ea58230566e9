// Only crates/bindings may know about JavaScript. Cargo itself refuses cycles between crates.

import { readdirSync, readFileSync } from "node:fs";

for (const crate of readdirSync("crates").filter((name) => name !== "bindings")) {
  const manifest = `crates/${crate}/Cargo.toml`;
  const found = /wasm-bindgen|js-sys|web-sys|leeway-bindings|leeway-wasm-[\w-]+/.exec(readFileSync(manifest, "utf8"));
  if (!found) continue;
  console.error(`${manifest} depends on ${found[0]}, which only crates/bindings may use.`);
  process.exitCode = 1;
}

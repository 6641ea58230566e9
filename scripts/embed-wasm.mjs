// How a .wasm import becomes JavaScript, for tsup and vitest: deflated, then base64.
//
// Embedding is the one way of loading that every bundler and runtime handles without set-up. Deflating first
// makes a gzipped bundle a quarter smaller than plain base64 does, and the package's files less than half the size.

import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";

export function embedWasm(path) {
  return `export default "${deflateRawSync(readFileSync(path), { level: 9 }).toString("base64")}";`;
}

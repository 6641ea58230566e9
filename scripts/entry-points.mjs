// The source file behind each entry point of package.json, for tsup and vitest.

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));

export const ENTRY_POINTS = Object.keys(manifest.exports)
  .map((path) => ({
    specifier: `leeway${path.slice(1)}`,
    name: path.slice(2) || "index",
    source: resolve("packages/core/src", path, "index.ts"),
  }))
  .filter(({ source }) => existsSync(source));

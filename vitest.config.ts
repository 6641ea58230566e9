import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { ENTRY_POINTS } from "./scripts/entry-points.mjs";

export default defineConfig({
  plugins: [
    {
      // As tsup's base64 loader does.
      name: "wasm-as-base64",
      enforce: "pre",
      load: (id) => (id.endsWith(".wasm") ? `export default "${readFileSync(id, "base64")}";` : undefined),
    },
  ],
  resolve: {
    alias: ENTRY_POINTS.map(({ specifier, source }) => ({ find: new RegExp(`^${specifier}$`), replacement: source })),
  },
  test: {
    include: ["packages/*/src/**/*.test.ts", "test/**/*.test.ts"],
    // The library has no global state to protect, and sharing workers compiles each module once.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

import { defineConfig } from "vitest/config";
import { embedWasm } from "./scripts/embed-wasm.mjs";
import { ENTRY_POINTS } from "./scripts/entry-points.mjs";

export default defineConfig({
  plugins: [
    {
      name: "embed-wasm",
      enforce: "pre",
      load: (id) => (id.endsWith(".wasm") ? embedWasm(id) : undefined),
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

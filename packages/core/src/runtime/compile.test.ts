import { readFileSync } from "node:fs";
import { provideModule } from "leeway";
import { afterEach, expect, test } from "vitest";
import { conformalKernel } from "../wasm/conformal.js";
import { provided } from "./compile.js";
import { call } from "./kernel.js";

const bytes = readFileSync(new URL("../wasm/conformal.wasm", import.meta.url));

/** A kernel as a slim build has it, under a name that no other test has started. */
const slim = (name) => ({ ...conformalKernel, name, source: "" });
const exportsOf = (kernel) => call(kernel, (wasm) => Object.keys(wasm));

afterEach(() => provided.clear());

test("a module that the build leaves out is named, and works once provided", () => {
  expect(() => exportsOf(slim("absent"))).toThrow("leeway/wasm/absent.wasm");
  provideModule("absent", new WebAssembly.Module(bytes));
  expect(exportsOf(slim("absent"))).toContain("conformalQuantile");
});

test("bytes are refused in place of compiled code", () => {
  expect(() => provideModule("conformal", bytes)).toThrow(expect.objectContaining({ code: "invalid-input" }));
});

test("a module that is not leeway's gives a typed error", () => {
  const headerOnly = bytes.subarray(0, 8);
  provideModule("foreign", new WebAssembly.Module(headerOnly));
  expect(() => exportsOf(slim("foreign"))).toThrow(expect.objectContaining({ code: "trap" }));
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { commonCode } from "../../../../scripts/common-code.mjs";
import { pack, unpackerText } from "../../../../scripts/pack-modules.mjs";
import { conformalKernel } from "../wasm/conformal.js";
import { call } from "./kernel.js";
import { unpack } from "./unpack.js";

const read = (name) => readFileSync(new URL(`../wasm/${name}.wasm`, import.meta.url));
const [conformal, intervals, decisions] = ["conformal", "intervals", "decisions"].map(read);
const common = commonCode([intervals, decisions, read("level-sets")], conformal);
const texts = pack([conformal, common, intervals, decisions].map((bytes, i) => ({ bytes, base: Math.min(i, 2) - 1 })));
const first = { text: texts[0], base: unpackerText() };
const shared = { text: texts[1], base: first };

test("modules that follow one base come back exactly, and leave the base as it was", () => {
  expect(intervals.equals(unpack({ text: texts[2], base: shared }))).toBe(true);
  expect(decisions.equals(unpack({ text: texts[3], base: shared }))).toBe(true);
  expect(conformal.equals(unpack(first))).toBe(true);
});

test("a packed module runs, also after a trip to a worker", () => {
  const kernel = { ...conformalKernel, name: "packed", source: structuredClone(first) };
  expect(call(kernel, (wasm) => wasm.conformalRank(99, 0.9))).toBe(90);
});

test("a module that was cut short gives a typed error", () => {
  const kernel = { ...conformalKernel, name: "cut", source: { ...first, text: first.text.slice(0, 4000) } };
  expect(() => call(kernel, () => 0)).toThrow(expect.objectContaining({ code: "unsupported" }));
});

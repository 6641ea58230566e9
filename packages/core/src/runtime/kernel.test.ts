import { calibrateIntervals, calibrateSets, conformalQuantile, LeewayError } from "leeway";
import { gradientBoosting } from "leeway/learners";
import { expect, it } from "vitest";
import { times } from "../../../../test/support/random.js";
import { conformalKernel } from "../wasm/conformal.js";
import { call, memoryInUse } from "./kernel.js";

const data = { actual: times(99, (i) => i), prediction: times(99, () => 0) };

it("turns a trap into a typed error, after which fitted objects still work", () => {
  const intervals = calibrateIntervals(data);
  const before = intervals.predict({ prediction: [1] });
  // No public function lets this through: 2^31 doubles do not fit in a 32-bit memory.
  const trap = () => call(conformalKernel, (wasm) => wasm.uniforms(2 ** 31, 0, 0));
  expect(trap).toThrow(expect.objectContaining({ code: "trap", cause: expect.any(WebAssembly.RuntimeError) }));
  expect(intervals.predict({ prediction: [1] })).toEqual(before);
});

it("holds memory flat over many calls, failing ones among them", () => {
  const sets = calibrateSets({ actual: ["a"], probabilities: [[1, 0]], classes: ["a", "b"] });
  let refusals = 0;
  const work = (calls: number) => {
    for (let i = 0; i < calls; i++) {
      calibrateIntervals(data).predict({ prediction: data.prediction });
      conformalQuantile(data.actual);
      try {
        sets.predict({ probabilities: [[0.7, i % 2 ? 0.3 : 0.7]] });
      } catch (error) {
        refusals += Number(error instanceof LeewayError);
      }
    }
    return memoryInUse();
  };
  const settled = work(2000);
  expect(work(10_000)).toBe(settled);
  expect(refusals).toBe(6000);
});

it("stops when the signal aborts, and passes on what a progress callback throws", () => {
  const fit = (options) => gradientBoosting({ trees: 50 }).fit(data.actual, data.actual, options);
  const controller = new AbortController();
  const cancelling = { signal: controller.signal, onProgress: () => controller.abort() };
  expect(() => fit(cancelling)).toThrow(expect.objectContaining({ code: "cancelled" }));
  expect(() => fit({ onProgress: () => JSON.parse("{") })).toThrow(SyntaxError);
  // A callback may itself use the module that is reporting.
  expect(fit({ onProgress: () => fit({}) }).predict([50])).toEqual(fit({}).predict([50]));
});

import { LeewayError } from "leeway";
import { expect, it } from "vitest";
import { STORE_TARGETS } from "../../../../test/fuzz/store.mjs";
import { seeded } from "../../../../test/support/random.js";
import { guard } from "./guard.js";

class Broken {
  get size() {
    return undefined.length;
  }

  answer() {
    return { parts: [new Broken()] };
  }

  run({ onProgress }) {
    onProgress();
  }
}

const corrupt = expect.objectContaining({ code: "corrupt-model", cause: expect.any(TypeError) });

it("reports a failure of a loaded object, or of one that it hands out, as a corrupt model", () => {
  const loaded = guard(new Broken());
  expect(loaded).toBeInstanceOf(Broken);
  expect(() => loaded.size).toThrow(corrupt);
  expect(() => loaded.answer().parts[0].size).toThrow(corrupt);
  expect(() => new Broken().size).toThrow(TypeError);
});

it("lets through what the caller's own code throws", () => {
  const own = new TypeError("Stop.");
  const onProgress = () => {
    throw own;
  };
  expect(() => guard(new Broken()).run({ onProgress })).toThrow(own);
});

it("throws only LeewayError for forged manifests", () => {
  const errors = [];
  for (let index = 1; index <= 300; index++) {
    try {
      STORE_TARGETS["forged-manifest"](seeded(index)).run();
    } catch (error) {
      errors.push(error);
    }
  }
  expect(errors.length).toBeGreaterThan(150);
  expect(errors.filter((error) => !(error instanceof LeewayError) || error.code === "internal")).toEqual([]);
});

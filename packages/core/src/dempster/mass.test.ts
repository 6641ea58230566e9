import { massFunction } from "leeway/dempster";
import { load, save } from "leeway/store";
import { expect, it } from "vitest";
import { expectRefusal } from "../../../../test/support/check-contract.js";
import { seeded, times } from "../../../../test/support/random.js";

/** `{ ab: 0.4 }` is mass 0.4 on the set of a and b. */
const evidence = (masses, options) =>
  massFunction(
    Object.entries(masses).map(([letters, mass]) => ({ set: [...letters], mass })),
    options,
  );
const near = (values) => values.map((value) => expect.closeTo(value, 12));

it("combines by Dempster's rule and reports the conflict", () => {
  const both = load(save(evidence({ a: 0.6, ab: 0.4 }).combine(evidence({ b: 0.5, ba: 0.5 }))));
  const masses = ["a", "b", "ab"].map((letters) => both.mass([...letters]));
  expect([both.conflict, ...masses]).toEqual(near([0.3, 3 / 7, 2 / 7, 2 / 7]));
  expect([both.belief(["a"]), both.plausibility(["a"]), ...both.pignistic()]).toEqual(
    near([3 / 7, 5 / 7, 4 / 7, 3 / 7]),
  );
  expect([both.belief([]), both.plausibility([])]).toEqual([0, 0]);
});

it("refuses total conflict, and survives nearly total conflict", () => {
  expect(expectRefusal(() => evidence({ a: 1 }).combine(evidence({ b: 1 })), /total conflict/).code).toBe("numerical");
  const slim = evidence({ a: 1, c: 1e-20 }).combine(evidence({ b: 1, c: 1e-20 }));
  expect(slim.focalSets()).toEqual([{ set: ["c"], mass: 1 }]);
});

it("matches the sum over all triples of focal sets, in any order and on frames wider than a word", () => {
  const [random, frame] = [seeded(1), times(70, (i) => i)];
  const sources = times(3, () =>
    [0.1, 0.2, 0.3, 0.4].map((mass) => ({ set: frame.filter(() => random.uniform() < 0.3), mass })),
  );
  const meet = (ours, theirs) =>
    ours.flatMap((a) => theirs.map((b) => ({ set: a.set.filter((x) => b.set.includes(x)), mass: a.mass * b.mass })));
  const joint = sources.reduce(meet);
  const weigh = (accepts) => joint.reduce((sum, { set, mass }) => sum + (accepts(set) ? mass : 0), 0);
  const conflict = weigh((set) => set.length === 0);
  expect(conflict).toBeGreaterThan(0);
  const [a, b, c] = sources.map((sets, i) => massFunction(sets, i === 1 ? {} : { frame }));
  const plausibility = weigh((set) => set.some((x) => x >= 40)) / (1 - conflict);
  for (const all of [a.combine(b, c), b.combine(c.combine(a))]) {
    const found = [all.conflict, all.plausibility(frame.slice(40)), all.belief(frame.slice(0, 40))];
    expect(found).toEqual(near([conflict, plausibility, 1 - plausibility]));
  }
});

it("merges repeated sets and refuses bad ones", () => {
  expect(evidence({ ab: 0.5, ba: 0.5, c: 0 }).focalSets()).toEqual([{ set: ["a", "b"], mass: 1 }]);
  expectRefusal(() => evidence({ a: 0.5 }), /add up to 1/);
  expectRefusal(() => evidence({ a: 1.5, b: -0.5 }), /focalSets\[1\].mass/);
  expectRefusal(() => evidence({ "": 1 }), /is empty/);
  expectRefusal(() => evidence({ c: 1 }, { frame: ["a", "b"] }), /not among/);
  expectRefusal(() => evidence({ a: 1 }).belief(["z"]), /not among/);
  expectRefusal(() => evidence({ a: 1 }).combine({}), /massFunction/);
});

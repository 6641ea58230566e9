import { credalSet } from "leeway/credal";
import { load, save } from "leeway/store";
import { expect, it } from "vitest";
import { expectRefusal } from "../support/check-contract.js";

const near = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));
const ordinal = (counts) => credalSet({ counts }, { imprecision: "ordinal-npi" });

it("lets bounds interact, and allows equal ones", () => {
  const set = credalSet({ lower: [0.1, 0.1, 0.5], upper: [0.4, 0.4, 0.5] });
  expect(Object.values(set.probability([0, 1]))).toEqual(near([0.5, 0.5]));
  expect(set.vertices().sort()).toEqual([near([0.1, 0.4, 0.5]), near([0.4, 0.1, 0.5])]);
  expect([set.contains([0.25, 0.25, 0.5]), set.contains([0.2, 0.2, 0.5])]).toEqual([true, false]);
  expect(credalSet({ lower: [0.3, 0.7], upper: [0.3, 0.7] }).vertices()).toEqual([near([0.3, 0.7])]);
  expect([...credalSet({ lower: [0, 0.6], upper: [1, 0.9] }).bounds().lower]).toEqual(near([0.1, 0.6]));
});

it("tells the four decision rules apart on the coin of Troffaes", () => {
  const coin = credalSet({ lower: [0.28, 0.3], upper: [0.7, 0.72] });
  const utilities = [
    [4, 0],
    [0, 4],
    [3, 2],
    [0.5, 3],
    [2.35, 2.35],
    [4.1, -0.3],
  ];
  const rules = ["interval-dominance", "maximality", "e-admissibility", "maximin"];
  expect(rules.map((rule) => coin.decide({ rule, utilities }))).toEqual([
    [0, 1, 2, 4, 5],
    [0, 1, 2, 4],
    [0, 1, 2],
    [4],
  ]);
});

it("keeps a hull smaller than its bounds, and drops points that are not extreme", () => {
  const ends = [
    [0.6, 0.2, 0.2],
    [0.2, 0.4, 0.4],
  ];
  const hull = credalSet({ vertices: [...ends, [0.4, 0.3, 0.3], ends[0]] });
  expect(hull.vertices()).toEqual(ends.map((end) => near(end)));
  expect([hull.contains([0.4, 0.2, 0.4]), credalSet(hull.bounds()).contains([0.4, 0.2, 0.4])]).toEqual([false, true]);
  expect(hull.contains([0.4, 0.2, 0.4], { tolerance: 0.1 })).toBe(true);
  expect(hull.entropy().upper).toBeCloseTo(Math.log(3), 9);
});

it("gives the entropy ranges of Crossman and others for ordered counts", () => {
  const { lower, upper, upperAt } = ordinal([1, 0, 0, 2, 0, 3, 0, 0]).entropy();
  expect([lower, upper]).toEqual(near([0.9557, 1.9459], 4));
  expect([...upperAt]).toEqual(near([2, 1, 1, 2, 2, 4, 1, 1].map((count) => count / 14)));
  const long = ordinal([2, 2, 3, 2, 2, 2, 3, 2, 2, 2, 2]).entropy();
  expect([long.lower, long.upper]).toEqual(near([2.247928, 2.397763], 5));
  expect([...ordinal([3, 5]).bounds().upper]).toEqual([...credalSet({ counts: [3, 5] }).bounds().upper]);
});

it("scores intervals so that they total 1", () => {
  const set = credalSet({ lower: [0.1, 0.3, 0.2], upper: [0.5, 0.4, 0.3] });
  // The first lower bound tightens to 0.3, which leaves half of each width to share out.
  expect([...set.intersectionProbability()]).toEqual(near([0.4, 0.35, 0.25]));
});

it("saves and loads", () => {
  for (const set of [
    ordinal([1, 2]),
    credalSet({ vertices: [[0.2, 0.8]] }),
    credalSet({ lower: [0, 0], upper: [1, 1] }),
  ]) {
    expect(load(save(set)).vertices()).toEqual(set.vertices());
  }
});

it("refuses sets that are empty or too large to list", () => {
  expectRefusal(() => credalSet({ lower: [0.6, 0.6], upper: [1, 1] }), /lower bounds total 1.2/);
  expectRefusal(() => credalSet({ lower: [0.6, 0], upper: [0.5, 1] }), /State 0/);
  expectRefusal(() => credalSet({ lower: [], upper: [] }));
  expectRefusal(() => credalSet({ vertices: [[0.5, 0.6]] }), /vertices\[0\]/);
  expectRefusal(() => ordinal([0.5, 1]), /whole/);
  const wide = credalSet({ lower: new Array(60).fill(0), upper: new Array(60).fill(0.03) });
  expect(expectRefusal(() => wide.vertices({ limit: 1000 })).code).toBe("too-large");
  expectRefusal(() => wide.expectation([1, 2]), /60 states/);
});

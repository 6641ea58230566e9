import { evaluate, fitSets } from "leeway";
import { naiveCredal } from "leeway/credal";
import { kFold } from "leeway/learners";
import { load, save } from "leeway/store";
import { readTable } from "leeway/table";
import { expect, it } from "vitest";
import { expectRefusal } from "../support/check-contract.js";
import { times } from "../support/random.js";

const x = times(60, (i) => ({ kind: i % 5 ? "uvw"[i % 3] : ["u", "v"], size: i % 7 ? i % 3 : [0, 1] }));
const y = times(60, (i) => "abc"[i % 3]);
const rows = x.map((row, i) => ({ ...row, y: y[i], tags: [] }));
const options = { target: "y", method: "ncc", ignore: ["tags"] };

it("gives a table's lists the meaning they have for the classifier itself", () => {
  const model = load(save(fitSets([{ ...rows[0], y: null }, ...rows], options)));
  expect(model.predict(rows).set).toEqual(naiveCredal().fit(x, y).predict(x));
  const asked = [["u", "w"], null].map((kind) => ({ kind, size: null }));
  expect(model.predict(asked).set[0]).toEqual(expect.arrayContaining(["a", "c"]));
  expectRefusal(() => fitSets(rows, { ...options, method: "aode" }), /"kind" of row 1/);
  expectRefusal(() => fitSets(rows.with(4, { ...rows[4], kind: [] }), options), /"kind" of row 5/);
});

it("keeps each list with its row in every fold", () => {
  const { set } = evaluate(rows, { ...options, folds: 3 }).heldOut;
  for (const { train, test } of kFold(60, { folds: 3, seed: 0 })) {
    const pick = (all, places) => Array.from(places, (place) => all[place]);
    expect(pick(set, test)).toEqual(naiveCredal().fit(pick(x, train), pick(y, train)).predict(pick(x, test)));
  }
});

it("reads lists from files as values of their column's type, and only when asked", async () => {
  const read = (text, lists = true) => readTable(new TextEncoder().encode(text), { lists });
  const csv = 'kind,size\nu,1\nu,2\n"[""U"",""v""]","[1,2.5]"\n[x,"[3,null]"\n';
  expect((await read(csv)).rows.slice(2)).toEqual([
    { kind: ["u", "v"], size: [1, 2.5] },
    { kind: "[x", size: null },
  ]);
  expect((await read(csv, false)).rows[2].size).toBe("[1,2.5]");
  expect((await read('[{"size":[1,2]},{"size":3}]')).rows).toEqual([{ size: [1, 2] }, { size: 3 }]);
  await expect(read('kind,size\nu,"[1,2,3,4]"\nv,5\nw,oops\n')).rejects.toThrow(/line 4/);
});

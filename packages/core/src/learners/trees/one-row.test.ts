import { extraTrees, gradientBoosting, quantileBoosting } from "leeway/learners";
import { expect, it } from "vitest";
import { seeded, times } from "../../../../../test/support/random.js";

// Single rows take other paths than batches, which depend on the columns and on the size of the trees.
it.each([
  [3, 0],
  [40, 0],
  [140, 0],
  [5, 12],
])("answers a row alone as in a batch, with %i columns and %i categories", (columns, categories) => {
  const random = seeded(columns);
  const cell = (j) => (j === 0 && categories > 0 ? random.below(categories) : random.normal());
  const rows = times(400, () => times(columns, (j) => (random.uniform() < 0.1 ? Number.NaN : cell(j))));
  const y = rows.map((row) => Math.sin(row[0] || 2) + (row[columns - 1] || -1) + random.normal());
  const x = { data: rows.flat(), rows: 400, columns, categories: times(columns, (j) => (j === 0 ? categories : 0)) };
  const models = [
    gradientBoosting({ trees: 21, leaves: 20, leafSize: 2 }).fit(x, y),
    gradientBoosting({ trees: 3, leaves: 128, leafSize: 1 }).fit(x, y),
    extraTrees({ trees: 9, leafSize: 1 }).fit(x, y),
  ];
  for (const model of models) expect(rows.map((row) => model.predict([row])[0])).toEqual([...model.predict(rows)]);
  const band = quantileBoosting({ trees: 7, center: true }).fit(x, y);
  expect(rows.flatMap((row) => [...band.quantiles([row]).data])).toEqual([...band.quantiles(rows).data]);
});

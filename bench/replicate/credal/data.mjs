// The classification data sets, and the splits that the credal replications share.

import { seeded } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

const FILES = { spect: ["spect.train", "spect.test"] };

/** A data set as a matrix of features, labels, and the classes that occur, all in their declared order. */
export async function readArff(folder, name) {
  const read = (file) => loadTable(folder, `classification/${file}.arff`);
  const tables = await Promise.all((FILES[name] ?? [name]).map(read));
  const [{ columns, declared }, rows] = [tables[0], tables.flatMap((table) => table.rows)];
  const target = columns.at(name === "spect" ? 0 : -1);
  const names = columns.filter((column) => column !== target);
  const encode = (value, column) =>
    value === null ? Number.NaN : (declared.get(column)?.indexOf(String(value)) ?? value);
  const x = {
    data: Float64Array.from(rows.flatMap((row) => names.map((column) => encode(row[column], column)))),
    rows: rows.length,
    columns: names.length,
    categories: Uint32Array.from(names, (column) => declared.get(column)?.length ?? 0),
  };
  const y = rows.map((row) => String(row[target]));
  return { x, y, names, classes: declared.get(target).filter((label) => y.includes(label)) };
}

export function subset({ x, y }, indices) {
  const data = new Float64Array(indices.length * x.columns);
  for (const [i, row] of indices.entries())
    data.set(x.data.subarray(row * x.columns, (row + 1) * x.columns), i * x.columns);
  return { x: { ...x, data, rows: indices.length }, y: indices.map((row) => y[row]) };
}

/** Stratified folds, each as `[training, test]`. */
export function* folds(table, count, repeats) {
  for (let seed = 0; seed < repeats; seed++) {
    const byClass = (a, b) => table.classes.indexOf(table.y[a]) - table.classes.indexOf(table.y[b]);
    const order = seeded(seed).shuffled(table.y.keys()).sort(byClass);
    for (let fold = 0; fold < count; fold++) {
      yield [false, true].map((isHeld) =>
        subset(
          table,
          order.filter((_, i) => (i % count === fold) === isHeld),
        ),
      );
    }
  }
}

/** Gaps filled with the column's median, or its mode if it is categorical. */
export function imputed(x) {
  const typical = Array.from(x.categories, (categories, column) => {
    const known = x.data.filter((value, i) => i % x.columns === column && !Number.isNaN(value)).sort();
    const counts = Array.from({ length: categories }, (_, code) => known.filter((value) => value === code).length);
    return categories > 0 ? counts.indexOf(Math.max(...counts)) : (known[known.length >> 1] ?? 0);
  });
  return { ...x, data: x.data.map((value, i) => (Number.isNaN(value) ? typical[i % x.columns] : value)) };
}

/** Appends each of `answers` to the list of the same name in `pool`. */
export function gather(pool, answers) {
  for (const [name, values] of Object.entries(answers)) pool[name] = (pool[name] ?? []).concat(values);
}

/** The share of the chosen rows on which `prediction` is right. */
export function accuracy(actual, prediction, isChosen = () => true) {
  const chosen = [...actual.keys()].filter(isChosen);
  return chosen.filter((i) => actual[i] === prediction[i]).length / chosen.length;
}

export const percent = (share, digits = 1) => (Number.isFinite(share) ? (100 * share).toFixed(digits) : "none");

/** One row of the report for several percentages, each with its own tolerance in points. */
export function compare(source, figure, published, shares, tolerances, digits = 1) {
  return {
    source,
    figure,
    published: published.map((value) => value.toFixed(digits)).join(" / "),
    measured: shares.map((share) => percent(share, digits)).join(" / "),
    ok: tolerances && shares.every((share, i) => Math.abs(100 * share - published[i]) <= tolerances[i]),
  };
}

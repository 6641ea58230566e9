// Basu, Troffaes and Einbeck, "A robust Bayesian analysis of variable selection under prior ignorance".

import { screenPredictors, selectVariables } from "leeway/bayes";
import { mean, seeded } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

const source = "Basu, Troffaes and Einbeck, variable selection under prior ignorance";
const VERDICTS = ["active", "indeterminate", "inactive"];
const named = (selection, wanted) =>
  selection.predictors.filter(({ verdict }) => verdict === wanted).map(({ name }) => name);
const verdicts = (selection) => VERDICTS.map((verdict) => named(selection, verdict).join(" ")).join(" / ");
const counts = (selection) => VERDICTS.map((verdict) => named(selection, verdict).length).join(" / ");
const pick = (rows, names) => rows.map((row) => Object.fromEntries(names.map((name) => [name, row[name]])));
const mixing = ({ mixing }) => `chains differ by ${mixing.disagreement.toFixed(2)}`;

function split(rows, target, isPredictor) {
  return [pick(rows, Object.keys(rows[0]).filter(isPredictor)), rows.map((row) => row[target])];
}

function* diabetes(rows) {
  const first = (count) => split(rows.slice(0, count), "y", (name) => name !== "y");
  for (const [count, slab, lower, upper, published] of [
    [442, 5, 0.1, 0.9, "bmi map ltg / sex tc ldl hdl tch / age glu"],
    [442, 1, 0.2, 0.5, "sex bmi map ltg / tc ldl hdl / age tch glu"],
    [100, 1, 0.2, 0.5, "bmi ltg / sex tc / age map ldl hdl tch glu"],
  ]) {
    for (const method of ["exact", "collapsed-gibbs"]) {
      const measured = verdicts(selectVariables(...first(count), { slab, prior: { lower, upper }, method }));
      const figure = `Diabetes, ${count} rows, [${lower}, ${upper}], ${method}: ${VERDICTS.join(" / ")}`;
      yield { source, figure, published, measured, ok: measured === published, note: "a separate enumeration" };
    }
  }
  for (const [slab, lower, upper, open, tied] of [
    [5, 0.1, 0.9, 5, true],
    [5, 0.1, 0.9, 5, false],
    [1, 0.2, 0.5, 3, true],
    [1, 0.2, 0.5, 3, false],
  ]) {
    const selection = selectVariables(...first(100), { slab, prior: { lower, upper }, tied });
    const active = named(selection, "active").join(" ");
    const measured = `${active}; ${named(selection, "indeterminate").length}`;
    const figure = `Table 2, diabetes, [${lower}, ${upper}], ${tied ? "tied" : "box"}: active (3 and 9); indeterminate`;
    yield { source, figure, published: `bmi ltg; ${open}`, measured, ok: active === "bmi ltg", note: "first 100 rows" };
  }
  const choices = Array.from({ length: 40 }, (_, seed) => seeded(seed).shuffled(rows).slice(0, 100));
  for (const [slab, lower, upper, open] of [
    [5, 0.1, 0.9, 5],
    [1, 0.2, 0.5, 3],
  ]) {
    for (const tied of [true, false]) {
      const options = { slab, prior: { lower, upper }, tied };
      const selections = choices.map((own) => selectVariables(...split(own, "y", (name) => name !== "y"), options));
      const agreeing = selections.filter((selection) => named(selection, "active").join(" ") === "bmi ltg").length;
      const measured = `${agreeing}; ${mean(selections.map((own) => named(own, "indeterminate").length)).toFixed(1)}`;
      const figure = `Table 2, diabetes, [${lower}, ${upper}], ${tied ? "tied" : "box"}: choices of rows, of 40, with just 3 and 9 active; mean indeterminate`;
      yield { source, figure, published: `one choice; ${open}`, measured };
    }
  }
  const expected = [0.0106, 0.8946, 1, 0.9989, 0.4033, 0.2744, 0.6324, 0.0975, 1, 0.0176];
  for (const [method, tolerance] of [["exact", 1e-4], ["collapsed-gibbs", 0.03], ["gibbs"]]) {
    const selection = selectVariables(...first(442), { prior: 0.5, method, draws: 20_000 });
    const measured = Math.max(...selection.predictors.map((own, j) => Math.abs(own.inclusion.lower - expected[j])));
    const figure = `Diabetes, prior 0.5, ${method}: largest error of an inclusion probability`;
    const note = selection.mixing && `${selection.mixing.flips} flips`;
    yield { source, figure, published: tolerance ?? "", measured, ok: tolerance && measured < tolerance, note };
  }
}

function* gaia(rows) {
  const data = split(seeded(0).shuffled(rows).slice(0, 100), "temperature", (name) => name.startsWith("band"));
  for (const tied of [true, false]) {
    const selection = selectVariables(...data, {
      slab: 1,
      prior: { lower: 0.0625, upper: 0.1875 },
      tied,
      method: "exact",
    });
    const measured = `${counts(selection)}; ${named(selection, "active").join(" ")}`;
    const figure = `Table 2, Gaia, elicited, ${tied ? "tied" : "box"}: ${VERDICTS.join(" / ")}`;
    yield { source, figure, published: "1 / 3 / 12; band6", measured, note: "100 random rows" };
  }
}

/** As in the source, the genes are screened on all rows, and the selection then uses 100. */
function* lymphoma(rows) {
  const { kept } = screenPredictors(...split(rows, "time", (name) => name.startsWith("g")));
  const options = { slab: 1, prior: { lower: 0.1, upper: 0.15 }, tied: true, grid: 3 };
  const figure = `Table 2, lymphoma, elicited, tied: ${VERDICTS.join(" / ")}`;
  for (const seed of [undefined, 0, 1, 2, 3]) {
    const chosen = (seed === undefined ? rows : seeded(seed).shuffled(rows)).slice(0, 100);
    const selection = selectVariables(...split(chosen, "time", (name) => kept.includes(name)), options);
    const note = `${seed === undefined ? "first" : "random"} 100 rows; ${mixing(selection)}`;
    yield { source, figure, published: "3 / 1 / 196", measured: counts(selection), note };
  }
}

function synthetic(seed, size) {
  const { normal, uniform } = seeded(seed);
  const truth = Array.from({ length: 100 }, (_, j) => (j < size ? Math.sign(normal()) * (1 + 3 * uniform()) : 0));
  const x = Array.from({ length: 50 }, () => {
    const row = [normal()];
    while (row.length < 100) row.push(0.2 * row.at(-1) + Math.sqrt(0.96) * normal());
    return row;
  });
  return { truth, x, y: x.map((row) => row.reduce((sum, value, j) => sum + value * truth[j], 2 * normal())) };
}

function* simulations() {
  for (const [size, lower, upper, published] of [
    [10, 0.05, 0.12, "9, 0, 0, 1.86"],
    [20, 0.08, 0.22, "8, 1, 4, 23.45"],
    [50, 0.1, 0.33, "8, 4, 34, 337.18"],
    [60, 0.16, 0.34, "10, 0, 36, 294.74"],
  ]) {
    const results = [0, 1, 2, 3, 4].map((seed) => {
      const { truth, x, y } = synthetic(seed, size);
      const selection = selectVariables(x, y, { slab: 1, prior: { lower, upper }, tied: true, grid: 3, draws: 1000 });
      const [active, inactive] = [named(selection, "active"), named(selection, "inactive")];
      const error = selection.fits().optimistic.slopes.reduce((sum, slope, j) => sum + (slope - truth[j]) ** 2, 0);
      return [active.length, active.filter((j) => j >= size).length, inactive.filter((j) => j < size).length, error];
    });
    const measured = [0, 1, 2, 3].map((k) => mean(results.map((result) => result[k])).toFixed(1)).join(", ");
    const figure = `Table 1, ${size} true, elicited: active, false active, false inactive, squared error of slopes`;
    yield { source, figure, published, measured, note: "mean of 5 data sets" };
  }
}

export default async function* (folder) {
  const load = async (name) => (await loadTable(folder, `imprecise/${name}.csv`)).rows;
  yield* diabetes(await load("diabetes_efron"));
  yield* gaia(await load("gaia"));
  yield* lymphoma(await load("lymphoma_top1000"));
  yield* simulations();
}

// Linear models: Izbicki, "Machine Learning Beyond Point Predictions", and the lasso baseline on the corn spectra.

import { conformalQuantile } from "leeway";
import { lasso, leastSquares, logistic, quantileLinear } from "leeway/learners";
import { matrix, mean, seeded, vector } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

const source = "Izbicki, Machine Learning Beyond Point Predictions";
const REFERENCE = "an independent computation on the book's data";

function toDigits(figure, published, values, note = REFERENCE) {
  const decimals = published.split(", ").map((text) => text.split(".")[1].length);
  const measured = values.map((value, i) => value.toFixed(decimals[i])).join(", ");
  return { source, figure, published, measured, ok: measured === published, note };
}

const coefficients = ({ coefficients: { intercepts, slopes } }) => [...intercepts, ...slopes];
const column = (rows, name) => rows.map((row) => row[name]);

async function* fits(data) {
  const train = (await loadTable(data, "density/calibration_cubic.csv")).rows.filter(({ split }) => split === "train");
  const classifier = logistic({ penalty: 0 }).fit(column(train, "x"), column(train, "y"));
  yield toDigits("Logistic fit behind Table 4.1", "-0.1444202, 1.2190344", coefficients(classifier));

  const { rows: countries } = await loadTable(data, "density/life_expectancy_gdp.csv");
  const [gdp, life] = [countries.map((row) => row.GDPercapita / 1000), column(countries, "LifeExpectancy")];
  const { lower, upper } = leastSquares().fit(gdp, life).intervals([10]);
  yield toDigits("Life expectancy at GDP 10,000, 90%", "57.09401, 81.23321", [...lower, ...upper]);
  for (const [probability, published] of [
    [0.1, "54.65168, 0.268975"],
    [0.9, "74.00758, 0.236352"],
  ]) {
    const line = quantileLinear({ probabilities: [probability] }).fit(gdp, life);
    yield toDigits(`Life expectancy, ${probability}-quantile line`, published, coefficients(line));
  }

  const weeks = (await loadTable(data, "density/dengue_weekly.csv")).rows.filter(({ state }) => state === "RJ");
  const trends = weeks.map((week) => [week.trend_dengue, week.trend_sintomas]);
  const nowcast = leastSquares().fit(trends.slice(0, 257), column(weeks.slice(0, 257), "cases_reported"));
  const band = nowcast.intervals(trends.slice(-1));
  yield toDigits("Dengue in RJ, coefficients", "-484.4052, 247.2593, 647.7878", coefficients(nowcast));
  yield toDigits("Dengue in RJ, last week, 90%", "4347.99, 7777.80", [...band.lower, ...band.upper]);
}

function* manyColumns() {
  const random = seeded(1);
  const draw = (rows) => {
    const x = matrix(rows, 65, () => 10 * random.uniform() - 5);
    return { x, y: vector(rows, (i) => 5 * x.data[65 * i] + random.normal()) };
  };
  for (const [plugIn, published] of [
    [true, 0.42],
    [false, 0.9],
  ]) {
    const measured = mean(
      vector(200, () => {
        const [train, test] = [draw(100), draw(100)];
        const { lower, upper } = leastSquares({ plugIn }).fit(train.x, train.y).intervals(test.x);
        return mean(test.y.map((y, i) => lower[i] <= y && y <= upper[i]));
      }),
    );
    const figure = `Section 5.4, 100 rows of 65 columns, ${plugIn ? "plug-in" : "linear-model"} coverage at 90%`;
    yield { source, figure, published, measured, ok: Math.abs(measured - published) < 0.02, note: "200 repeats" };
  }
}

async function* corn(data) {
  const { rows } = await loadTable(data, "regression/corn.csv");
  const wavelengths = Object.keys(rows[0]).filter((name) => /^\d{4}$/.test(name));
  const pick = (indices) => Array.from(indices, (i) => wavelengths.map((name) => rows[i][name]));
  const moisture = (indices) => indices.map((i) => rows[i]["Moisture#target"]);
  const lengths = Array.from({ length: 20 }, (_, seed) => {
    const order = seeded(seed).shuffled(rows.keys());
    const [train, held] = [order.slice(0, 32), order.slice(32, 64)];
    const tuned = lasso({ seed }).fit(pick(train), moisture(train));
    const { penalties, risks } = tuned.path;
    const allowed = [...penalties.keys()].filter((at) => penalties[at] >= Math.max(...penalties) / 100.01);
    const penalty = penalties[allowed.reduce((best, at) => (risks[at] < risks[best] ? at : best))];
    return [tuned, lasso({ penalty }).fit(pick(train), moisture(train))].map((model) => {
      const predicted = model.predict(pick(held));
      const errors = moisture(held).map((actual, at) => Math.abs(actual - predicted[at]));
      return 2 * conformalQuantile(errors, 0.9);
    });
  });
  for (const [at, least] of ["1/10,000", "1/100"].entries()) {
    yield {
      source: "Wu and others, Efficient prediction intervals via debiased conformal threshold ridge regression",
      figure: `Corn moisture, mean length of the conformal lasso, with penalties down to ${least} of the largest`,
      published: 0.472,
      measured: mean(lengths.map((both) => both[at])),
      note: "20 splits; the source gives no grid of penalties",
    };
  }
}

export default async function* (data) {
  yield* fits(data);
  yield* manyColumns();
  yield* corn(data);
}

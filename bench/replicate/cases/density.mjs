// Conditional densities and calibration of probabilities: Izbicki, "Machine Learning Beyond Point Predictions".

import { calibrateProbabilities, flexCode } from "leeway/density";
import { knn, logistic, quantileLinear, randomForest, risk } from "leeway/learners";
import { brierScore, densityLoss, logLoss, pinballLoss, reliability } from "leeway/metrics";
import { matrix, seeded, vector } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

const source = "Izbicki, Machine Learning Beyond Point Predictions";
const withError = ({ mean, standardError }) => `${mean.toFixed(3)} (${standardError.toFixed(3)})`;

function sixDigits(figure, published, values, note) {
  const [wanted, measured] = [published, values].map((list) => list.map((value) => value.toFixed(6)).join(", "));
  return { source, figure, published: wanted, measured, ok: wanted === measured, note };
}

async function* calibrationTable(data) {
  const { rows } = await loadTable(data, "density/calibration_cubic.csv");
  const [train, held] = ["train", "val"].map((name) => rows.filter(({ split }) => split === name));
  const model = logistic({ penalty: 0 }).fit(
    train.map(({ x }) => x),
    train.map(({ y }) => y),
  );
  const raw = model.probabilities(held.map(({ x }) => x)).data.filter((_, i) => i % 2 === 1);
  const actual = held.map(({ y }) => y);
  const bins = reliability({ actual, probability: raw }).edges;
  for (const [name, options, published, note] of [
    ["none", undefined, [0.085401, 0.272326, 0.196134, 0.566116]],
    ["Platt", { method: "platt", input: "probability" }, [0.09584, 0.22458, 0.198518, 0.574716]],
    ["binning", { method: "binning" }, [0, 0, 0.18552, 0.530844]],
    ["temperature 1.1", { method: "temperature", temperature: 1.1 }, [0.081001, 0.20319, 0.195668, 0.566991]],
    ["isotonic", { method: "isotonic" }, [0, 0, 0.184048, 0.523922], "recomputed; the printed row ignores the labels"],
  ]) {
    const probability = options
      ? calibrateProbabilities({ actual, probability: raw }, options).predict({ probability: raw })
      : raw;
    const forecast = { actual, probability };
    const { ece, mce } = reliability(forecast, { bins });
    const figures = [ece, mce, brierScore(forecast).mean, logLoss(forecast).mean];
    yield sixDigits(`Table 4.1, ${name}: ECE, MCE, Brier, log loss`, published, figures, note);
  }
}

async function* linearQuantiles(data) {
  const { rows } = await loadTable(data, "density/life_expectancy_gdp.csv");
  const [x, actual] = [rows.map((row) => row.GDPercapita / 1000), rows.map((row) => row.LifeExpectancy)];
  for (const [probability, expected] of [
    [0.1, 1.555628],
    [0.9, 0.845445],
  ]) {
    const probabilities = [probability];
    const quantiles = quantileLinear().fit(x, actual, { probabilities }).quantiles(x, probabilities);
    const loss = pinballLoss({ actual, quantiles, probabilities }).mean;
    yield sixDigits(
      `life expectancy, pinball loss of the linear ${probability} quantile`,
      [expected],
      [loss],
      "reference value",
    );
  }
}

function* fiftyInputs() {
  const random = seeded(1);
  const draw = (rows) => {
    const x = matrix(rows, 50, random.normal);
    return { x, y: vector(rows, (i) => x.data[50 * i] + random.normal()) };
  };
  const [train, test] = [draw(20_000), draw(10_000)];
  const learner = randomForest({ trees: 50 });
  for (const [terms, options, isPublished] of [
    ["5 terms, forest", { learner, terms: 5, sharpening: 1, bumpThreshold: 0 }, true],
    ["default learner and tuning, up to 12 terms", { terms: 12 }, false],
  ]) {
    const model = flexCode({ ...options, validationShare: 0.5, refit: false }).fit(train.x, train.y);
    const loss = densityLoss({ actual: test.y, distribution: model.distribution(test.x) });
    const ok = isPublished
      ? Math.abs(loss.mean + 0.266) < 3 * Math.hypot(0.002, loss.standardError)
      : loss.mean < -0.266;
    const figure = `Table 3.1, FlexCode L2 loss: ${terms}`;
    yield { source, figure, published: "-0.266 (0.002)", measured: withError(loss), ok, note: "the truth has -0.282" };
  }
}

/** The L2 loss of 30 cosine terms from 30 neighbors, before repair. */
function unrepairedLoss(train, test) {
  const model = flexCode({ learner: knn({ neighbors: 30 }), terms: 30, validationShare: 0 }).fit(train.x, train.y);
  const { data, columns } = model.coefficients(test.x);
  const [least, most] = [Math.min(...train.y), Math.max(...train.y)];
  const ofRow = (y, i) => {
    const u = (y - least) / (most - least);
    const basis = (term) => (u < 0 || u > 1 ? 0 : term === 0 ? 1 : Math.SQRT2 * Math.cos(Math.PI * term * u));
    const betas = data.subarray(i * columns, (i + 1) * columns);
    return betas.reduce((total, beta, term) => total + beta * (beta - 2 * basis(term)), 0) / (most - least);
  };
  return risk(test.y.map(ofRow));
}

function colors(row) {
  const bands = [..."ugrizy"].map((band) => Math.min(29, row[band]));
  return [bands[3], ...bands.slice(1).map((magnitude, i) => bands[i] - magnitude)];
}

async function* redshifts(data) {
  for (const [name, inputsOf, reference] of [
    ["sdss", ({ redshift: _, ...inputs }) => Object.values(inputs), "-16.02 (0.27)"],
    ["dc2", colors, "-5.345 (0.022)"],
  ]) {
    const read = async (part) => {
      const { rows } = await loadTable(data, `density/photoz_${name}_${part}.csv`);
      return { x: rows.map(inputsOf), y: rows.map(({ redshift }) => redshift) };
    };
    const [train, test, expected] = [await read("train"), await read("test"), Number.parseFloat(reference)];
    const row = (figure, loss, ok, note) => ({
      source,
      figure: `photoz_${name}, ${figure}`,
      published: reference,
      measured: withError(loss),
      ok,
      note,
    });
    const plain = unrepairedLoss(train, test);
    yield row(
      "unrepaired FlexCode on neighbors",
      plain,
      Math.abs(plain.mean / expected - 1) < 0.001,
      "reference value",
    );
    const model = flexCode({ terms: 35 }).fit(train.x, train.y);
    const loss = densityLoss({ actual: test.y, distribution: model.distribution(test.x) });
    yield row(
      "FlexZBoost",
      loss,
      loss.mean < expected,
      `${model.terms} terms, power ${model.sharpening}; should be lower`,
    );
  }
}

export default async function* (data) {
  yield* calibrationTable(data);
  yield* linearQuantiles(data);
  yield* redshifts(data);
  yield* fiftyInputs();
}

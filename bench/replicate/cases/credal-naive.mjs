// Corani and Zaffalon's naive credal classifier 2: bins from the whole set, even splits, and gaps made at random.

import { discretizer, naiveBayes, naiveCredal } from "leeway/credal";
import { setMetrics } from "leeway/metrics";
import { mean, seeded } from "../../support/random.mjs";
import { accuracy, compare, folds, gather, percent, readArff, subset } from "../credal/data.mjs";

const SOURCE = "Corani and Zaffalon";
const FIGURES =
  "naive Bayes / determinacy and single accuracy at random / the same not at random / Table 7 determinacy";
const TOLERANCES = [2.5, 5, 2.5, 5, 2.5, 5];
const PUBLISHED = {
  "kr.vs.kp": [86.8, 98.4, 87.4, 5.4, 100, 52.9],
  nursery: [87.0, 97.5, 87.4, 49.0, 98.4, 68.8],
  spambase: [89.1, 99.5, 89.4, 42.1, 97.2, 76.1],
  segment: [91.0, 89.3, 95.6, 31.7, 98.8, 54.8],
  ecoli: [85.0, 84.2, 88.5, 54.4, 95.0, 69.6],
  spect: [76.1, 90.8, 79.3, 53.9, 90.2, 67.4],
};

async function readBinned(folder, name) {
  const table = await readArff(folder, name);
  return { ...table, x: discretizer().fit(table.x, table.y).transform(table.x) };
}

// Whether a cell may go missing, from its value, its column's number of values, and its part of the split.
const anyValue = () => true;
const halfOfValues = (value, categories, isTest) => value >= Math.ceil(categories / 2) === isTest;

function answers(training, test, classes) {
  const fit = (learner) => learner.fit(training.x, training.y, { classes });
  const precise = fit(naiveBayes());
  const { data, columns } = precise.probabilities(test.x);
  return {
    actual: test.y,
    precise: precise.predict(test.x),
    confidence: test.y.map((_, i) => Math.max(...data.subarray(i * columns, (i + 1) * columns))),
    trusting: fit(naiveCredal()).predict(test.x),
    doubting: fit(naiveCredal({ notAtRandom: true })).predict(test.x),
  };
}

function run(table, mayGoMissing, rate = 0.05) {
  const [pool, random] = [{}, seeded(1)];
  for (const parts of folds(table, 2, 10)) {
    const [training, test] = parts.map(({ x, y }, part) => {
      const isLost = (value, i) =>
        mayGoMissing(value, x.categories[i % x.columns], part === 1) && random.uniform() < rate;
      return { x: { ...x, data: x.data.map((value, i) => (isLost(value, i) ? Number.NaN : value)) }, y };
    });
    gather(pool, answers(training, test, table.classes));
  }
  return pool;
}

function summary({ actual, precise, trusting, doubting }) {
  const measured = [trusting, doubting].map((set) => setMetrics({ actual, set }));
  return [
    accuracy(actual, precise),
    ...measured.flatMap(({ determinacy, singleAccuracy }) => [determinacy, singleAccuracy]),
  ];
}

/** Naive Bayes accuracy where a classifier is determinate, where it is not, and where doubt adds classes. */
function splitAccuracy({ actual, precise, trusting, doubting }) {
  const parts = [
    (i) => trusting[i].length === 1,
    (i) => trusting[i].length > 1,
    (i) => doubting[i].length > trusting[i].length,
  ];
  return parts.map((isChosen) => accuracy(actual, precise, isChosen));
}

function* byConfidence({ actual, precise, confidence, doubting }) {
  for (let bin = 10; bin < 20; bin++) {
    const inBin = (i) => Math.min(19, Math.floor(20 * confidence[i])) === bin;
    const determinacy = mean(doubting.filter((_, i) => inBin(i)).map((set) => set.length === 1));
    const accuracies = [1, 2].map((size) => accuracy(actual, precise, (i) => inBin(i) && doubting[i].length === size));
    const figure = `spect, confidence from ${5 * bin}%: determinacy not at random / naive Bayes there / elsewhere`;
    yield { source: SOURCE, figure, measured: [determinacy, ...accuracies].map((share) => percent(share)).join(" / ") };
  }
}

/** Hides two votes of one party's commonest pattern in training, and of the other party's in testing. */
async function maliciousGaps(folder) {
  const table = await readArff(folder, "vote");
  const kept = ["adoption-of-the-budget-resolution", "physician-fee-freeze", "synfuels-corporation-cutback"];
  const positions = kept.map((name) => table.names.indexOf(name));
  const data = table.x.data.filter((_, i) => positions.includes(i % table.x.columns));
  const narrow = { ...table, x: { ...table.x, data, columns: 3, categories: Uint32Array.of(2, 2, 2) } };
  const isComplete = (row) => !data.subarray(3 * row, 3 * row + 3).some(Number.isNaN);
  const complete = { ...table, ...subset(narrow, [...table.y.keys()].filter(isComplete)) };
  const pool = {};
  for (const parts of folds(complete, 2, 10)) {
    for (const [part, pattern] of ["0,1,0,republican", "1,0,0,democrat"].entries()) {
      const { x, y } = parts[part];
      for (const [i, label] of y.entries()) {
        if (`${x.data.subarray(3 * i, 3 * i + 3)},${label}` === pattern) x.data.fill(Number.NaN, 3 * i, 3 * i + 2);
      }
    }
    gather(pool, answers(...parts, table.classes));
  }
  const figure = "vote with gaps by pattern: naive Bayes / determinacy and single accuracy at random / not at random";
  return {
    ...compare(SOURCE, figure, [71.4, 100, 71.4, 55.3, 99.2], summary(pool)),
    note: "The source does not name its columns.",
  };
}

/** Every class lacks some bin of vigour, so a gap of unknown cause there leaves all five classes open. */
async function missingVigor(folder) {
  const { x, y, names } = await readArff(folder, "eucalyptus");
  const column = names.indexOf("Vig");
  const sets = naiveCredal({ notAtRandom: [column] })
    .fit(x, y)
    .predict(x);
  const measured = mean(
    sets.filter((_, i) => Number.isNaN(x.data[i * x.columns + column])).map(({ length }) => length),
  );
  return {
    source: SOURCE,
    figure: "eucalyptus: classes returned when vigour is missing",
    published: 5,
    measured,
    ok: measured === 5,
  };
}

export default async function* (folder) {
  const splits = [];
  for (const [name, published] of Object.entries(PUBLISHED)) {
    const table = await readBinned(folder, name);
    const pool = run(table, anyValue);
    const shares = [...summary(pool), summary(run(table, halfOfValues))[3]];
    yield compare(SOURCE, `${name}: ${FIGURES}`, published, shares, TOLERANCES);
    splits.push(splitAccuracy(pool));
    if (name !== "spect") continue;
    yield* byConfidence(pool);
    const measured = summary(run(table, halfOfValues, 0.15)).map((share) => percent(share));
    yield {
      source: SOURCE,
      figure: "spect with 15% of half the values hidden: the first five figures",
      measured: measured.join(" / "),
    };
  }
  const means = [0, 1, 2].map((part) => mean(splits.map((split) => split[part])));
  yield {
    ...compare(SOURCE, "naive Bayes where the classifier is determinate / is not", [83.2, 48.4], means.slice(0, 2)),
    note: `Means of 18 sets, and of our 6. Where doubt adds classes: ${percent(means[2])}.`,
  };
  yield await maliciousGaps(folder);
  yield await missingVigor(folder);
}

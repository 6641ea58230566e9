// Quost and Denœux, "Clustering and classification of fuzzy data using the fuzzy EM algorithm". The source draws its
// results without printing them, so the references come from a separate run of its protocol.

import { componentPrior, fuzzyMixture, fuzzyQda, toTrapezoids } from "leeway/learners";
import { adjustedRandIndex, blur, drawMixture } from "../../support/fuzzy.mjs";
import { mean, seeded } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

const source = "Quost and Denœux, fuzzy EM";
const list = (values) => values.map((value) => value.toFixed(2)).join(", ");

function averages(repeats, run) {
  const results = Array.from({ length: repeats }, (_, seed) => run(seeded(seed)));
  return results[0].map((_, k) => mean(results.map((result) => result[k])));
}

function score(rows, truth, options) {
  const { data } = fuzzyMixture(rows, { restarts: 1, ...options }).trainingProbabilities;
  const own = truth.map((_, i) => data.subarray(3 * i, 3 * i + 3));
  return adjustedRandIndex(
    own.map((shares) => shares.indexOf(Math.max(...shares))),
    truth,
  );
}

function* clustering() {
  for (const [level, reference] of [
    [2, [0.79, 0.37, 0.58]],
    [20, [0.78, 0.08, 0.22]],
  ]) {
    const [clean, plain, fuzzy, drawn, informed] = averages(12, (random) => {
      const { x, labels: truth } = drawMixture(random, 1000);
      const [rows, labels] = [blur(random, x, level), truth.map((label, i) => (i < 100 ? label : null))];
      const examples = drawMixture(random, 100);
      const prior = [0, 1, 2].map((k) => componentPrior(examples.x.filter((_, i) => examples.labels[i] === k)));
      const scores = [x, rows.center, rows, toTrapezoids(rows)].map((own) => score(own, truth, { labels }));
      return [...scores, score(rows, truth, { labels, prior })];
    });
    const ok =
      Math.abs(clean - reference[0]) <= 0.04 && Math.abs(fuzzy - reference[2]) <= 0.04 && fuzzy >= plain + 0.08;
    const figure = `Noise ${level}: adjusted Rand index of EM on clean rows, EM on noisy rows, fuzzy EM`;
    yield { source, figure, published: list(reference), measured: list([clean, plain, fuzzy]), ok, note: "12 repeats" };
    const measured = [drawn, informed, fuzzy].map((value) => value.toFixed(3)).join(", ");
    yield { source, figure: `Noise ${level}: trapezoids, Gaussian with a prior, without`, published: "", measured };
  }
}

function* wrongLabels() {
  const [crisp, doubted, ignored] = averages(12, (random) => {
    const { x, labels: truth } = drawMixture(random, 1000);
    const labels = truth.map((label) => (random.uniform() < 0.3 ? (label + 1 + random.below(2)) % 3 : label));
    const rows = blur(random, x, 2);
    return [0, 0.2, 1].map((doubt) => score(rows, truth, { labels, doubt, restarts: 3 }));
  });
  const [figure, measured] = ["30% wrong labels, noise 2: doubt 0, 0.2, 1", list([crisp, doubted, ignored])];
  yield { source, figure, published: "doubt helps", measured, ok: doubted > crisp, note: "12 repeats" };
}

function standardize(rows, names) {
  const columns = names.map((name) => {
    const center = mean(rows.map((row) => row[name]));
    return { name, center, deviation: Math.sqrt(mean(rows.map((row) => (row[name] - center) ** 2))) };
  });
  const varying = columns.filter(({ deviation }) => deviation > 0);
  return rows.map((row) => ({ x: varying.map((own) => (row[own.name] - own.center) / own.deviation), y: row.label }));
}

async function* classification(folder) {
  for (const [name, columns, most, repeats, reference] of [
    ["iris", 4, 150, 25, [0.74, 0.83, 0.79, 0.85]],
    ["pageblocks", 10, 1500, 1],
    ["pendigits", 16, 1500, 1],
    ["letter", 16, 3000, 1],
    ["waveform", 21, 900, 1],
    ["satimage", 36, 900, 1],
  ]) {
    const { rows } = await loadTable(folder, `imprecise/${name}.csv`);
    const all = standardize(
      rows,
      Array.from({ length: columns }, (_, j) => `x${j + 1}`),
    );
    const found = averages(repeats, (random) => {
      const [sample, cut] = [random.shuffled(all).slice(0, most), Math.round(0.66 * most)];
      const [train, test] = [sample.slice(0, cut), sample.slice(cut)].map((part) => {
        const x = part.map((row) => row.x);
        return { x, y: part.map((row) => row.y), rows: blur(random, x, 1) };
      });
      const [crisp, fuzzy] = [train.rows.center, train.rows].map((own) =>
        fuzzyQda({ iterations: 100 }).fit(own, train.y),
      );
      const { center } = test.rows;
      return [
        crisp.predict(center),
        fuzzy.predict(test.rows),
        fuzzy.predict({ center, covariance: fuzzy.meanImprecision }),
        crisp.predict(test.x),
      ].map((predicted) => mean(predicted.map((label, i) => Number(label === test.y[i]))));
    });
    yield {
      source,
      figure: `${name}, noise 1: accuracy of QDA, fuzzy QDA, with the mean imprecision, QDA on clean test rows`,
      published: reference ? list(reference) : "fuzzy QDA above QDA",
      measured: list(found),
      ok: reference ? found.every((value, k) => Math.abs(value - reference[k]) <= 0.05) : found[1] > found[0],
      note: `${most} rows, ${repeats} splits`,
    };
  }
}

export default async function* (folder) {
  yield* clustering();
  yield* wrongLabels();
  yield* classification(folder);
}

// Löhr, Hofman, Mohr and Hüllermeier. Their experiments need sentence embeddings and image networks, so the methods
// run on a synthetic task whose true class distributions are known, and on small digits.

import {
  credalBayesianEnsemble,
  credalDeepEnsemble,
  credalEnsembling,
  credalPredictions,
  credalWrapper,
  relativeLikelihoodEnsemble,
} from "leeway/credal";
import { mean, seeded } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

const source = "Löhr et al.";
const SEEDS = [0, 1, 2];
/** The efficiency of a separate implementation at three of the cuts. */
const REFERENCE = new Map([
  [0.2, 0.61],
  [0.6, 0.67],
  [0.9, 0.81],
]);

/** Three classes whose logits point at equal angles in the plane. */
function draw(rows, random) {
  const x = Array.from({ length: rows }, () => [random.normal(), random.normal()]);
  const truth = x.map(([a, b]) => {
    const angles = [0, 1, 2].map((k) => (2 * Math.PI * k) / 3);
    const weights = angles.map((angle) => Math.exp(1.5 * (a * Math.cos(angle) + b * Math.sin(angle))));
    return weights.map((weight) => weight / (3 * mean(weights)));
  });
  return { x, truth, y: truth.map(random.pick) };
}

const accuracy = (guesses, y) => mean(guesses.map((guess, row) => Number(guess === y[row])));

function standIn(learner, options) {
  const runs = SEEDS.map((seed) => {
    const random = seeded(seed);
    const [training, test] = [draw(500, random), draw(1000, random)];
    const model = learner({ batchSize: 125, seed, ...options }).fit(training.x, training.y);
    const predictions = model.predictions(test.x);
    const members = learner === credalDeepEnsemble ? [] : model.memberProbabilities(test.x);
    const alone = members.map((member) => accuracy(credalPredictions({ members: [member] }).bestGuess(), test.y));
    return {
      ...predictions.evaluate(test.truth),
      accuracy: accuracy(predictions.bestGuess(), test.y),
      memberAccuracy: mean(alone),
      reached: model.likelihoods.slice(1).filter(({ reached }) => reached).length,
    };
  });
  const averages = Object.keys(runs[0]).map((name) => [name, mean(runs.map((run) => run[name]))]);
  return { name: `${learner.name} ${JSON.stringify(options)}`, options, ...Object.fromEntries(averages) };
}

function* coverageAndEfficiency() {
  const results = [
    ...[0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 1].map((cut) => standIn(relativeLikelihoodEnsemble, { cut })),
    standIn(credalWrapper, {}),
    standIn(credalEnsembling, {}),
    standIn(credalDeepEnsemble, {}),
    standIn(credalBayesianEnsemble, {}),
  ];
  const beats = (a, b) =>
    a.coverage >= b.coverage && a.efficiency >= b.efficiency && a.coverage + a.efficiency > b.coverage + b.efficiency;
  for (const result of results) {
    const { name, options, coverage, efficiency, memberAccuracy, reached } = result;
    const reference = REFERENCE.get(options.cut);
    const notes = [
      `Accuracy ${result.accuracy.toFixed(3)}`,
      memberAccuracy > 0 && `members alone ${memberAccuracy.toFixed(3)}`,
      "cut" in options && `${reached.toFixed(1)} of 19 reached their threshold`,
      !results.some((other) => beats(other, result)) && "on the Pareto front",
    ];
    yield {
      source,
      figure: `Stand-in, coverage / efficiency: ${name}`,
      published: reference && `about 0.92 / ${reference} (a separate implementation)`,
      measured: `${coverage.toFixed(3)} / ${efficiency.toFixed(3)}`,
      ok: reference && coverage >= 0.75 && Math.abs(efficiency - reference) <= 0.08,
      note: notes.filter(Boolean).join("; "),
    };
  }
}

async function labelEntropy(folder, name, published, columns) {
  const { rows } = await loadTable(folder, `imprecise/${name}_counts.csv`);
  const shares = rows.map((row) => {
    const counts = (columns ?? Object.keys(row)).map((column) => row[column]);
    return counts.map((count) => count / (counts.length * mean(counts)));
  });
  const bits = mean(credalPredictions({ members: [shares] }).entropy().upper) / Math.LN2;
  const ok = Math.abs(bits - published) < (columns ? 0.01 : 0.0005);
  return { source, figure: `${name}: mean label entropy, bits`, published, measured: bits.toFixed(4), ok };
}

/** The chance that a row of an unseen class scores above a row of a seen one. */
function areaUnderCurve(seen, unseen) {
  return mean(unseen.map((high) => mean(seen.map((low) => (Math.sign(high - low) + 1) / 2))));
}

async function* unseenDigits(folder) {
  const rows = seeded(0).shuffled((await loadTable(folder, "imprecise/optdigits.csv")).rows);
  const pixels = (part) => part.map(({ label: _, ...row }) => Object.values(row));
  const [known, others] = [rows.filter(({ label }) => label < 5), rows.filter(({ label }) => label >= 5)];
  const training = known.slice(0, 500);
  const labels = training.map(({ label }) => label);
  for (const learner of [relativeLikelihoodEnsemble, credalWrapper]) {
    const model = learner({ epochs: 100 }).fit(pixels(training), labels);
    const gaps = [known, others].map((part) => model.predictions(pixels(part.slice(500, 1500))).entropy().gap);
    const figure = `Digits 5 to 9 told from 0 to 4 by the entropy gap, AUROC: ${learner.name}`;
    yield { source, figure, measured: areaUnderCurve(...gaps).toFixed(3) };
  }
}

export default async function* (folder) {
  yield await labelEntropy(folder, "cifar10h", 0.223);
  yield await labelEntropy(folder, "chaosnli", 0.932, ["entailment", "neutral", "contradiction"]);
  yield* coverageAndEfficiency();
  yield* unseenDigits(folder);
}

// Javanmardi, Sale, Hofman and Hüllermeier, "Conformal prediction with partially labeled data".

import { auditPartialLabels, calibratePartialSets } from "leeway/conformal";
import { neuralNetworkClassifier, partialLabelClassifier } from "leeway/learners";
import { mean, seeded } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

const source = "Javanmardi et al., Conformal prediction with partially labeled data";
const RULES = {
  max: {},
  all: {},
  mean: {},
  min: {},
  "mu 0.3": { mu: 0.3 },
  "mu 0.5": { mu: 0.5 },
  "mu 0.7": { mu: 0.7 },
};
const PLAIN = { schedule: "cosine", gradientClip: 1e30, averageWeights: false, validationShare: 0 };

// Table 5: accuracy, and the size and coverage of each rule. Table 1: the mean number of candidates.
const REAL = [
  {
    name: "Lost",
    training: { learningRate: 0.1, weightDecay: 1e-10, standardize: false },
    published: {
      candidates: 2.23,
      accuracy: 0.74,
      max: [13.27, 1],
      all: [10.7, 0.99],
      mean: [1.92, 0.88],
      min: [1.56, 0.86],
      "mu 0.3": [2.15, 0.89],
      "mu 0.5": [1.9, 0.88],
      "mu 0.7": [1.74, 0.87],
    },
  },
  {
    name: "MSRCv2",
    training: { learningRate: 0.1, weightDecay: 1e-6, standardize: false },
    published: {
      candidates: 3.16,
      accuracy: 0.486,
      max: [21.4, 0.99],
      all: [18.16, 0.97],
      mean: [2.85, 0.66],
      min: [2.15, 0.63],
      "mu 0.3": [3.07, 0.67],
      "mu 0.5": [2.58, 0.65],
      "mu 0.7": [2.4, 0.65],
    },
  },
  {
    name: "BirdSong",
    training: { learningRate: 0.01, weightDecay: 1e-10, standardize: true },
    published: {
      candidates: 2.18,
      accuracy: 0.72,
      max: [13, 1],
      all: [9.8, 0.99],
      mean: [2.06, 0.89],
      min: [1.62, 0.84],
      "mu 0.3": [2.23, 0.9],
      "mu 0.5": [1.97, 0.88],
      "mu 0.7": [1.81, 0.86],
    },
  },
];

const column = (rows, name) => rows.map((row) => row[name]);
const inputsOf = (row) =>
  Object.keys(row)
    .filter((name) => /^x\d+$/.test(name))
    .map((name) => row[name]);

function toUnitLength(values) {
  const length = Math.hypot(...values);
  return values.map((value) => value / length);
}

/** A fifth of the rows for testing, and a fifth of the rest for calibration. */
function trial(rows, settings, seed) {
  const order = seeded(seed).shuffled(rows);
  const [first, second] = [0.2, 0.36].map((share) => Math.round(share * rows.length));
  const [test, held, train] = [order.slice(0, first), order.slice(first, second), order.slice(second)];
  const classes = [...new Set(column(rows, "candidates").flat())];
  const learner = partialLabelClassifier({ ...PLAIN, ...settings, seed });
  const model = learner.fit(column(train, "x"), column(train, "candidates"), { classes });
  const data = {
    candidates: column(held, "candidates"),
    probabilities: model.probabilities(column(held, "x")),
    classes,
  };
  const probabilities = model.probabilities(column(test, "x"));
  const judge = (calibration) => {
    const sets = calibration.predict({ probabilities });
    return [mean(column(sets, "length")), mean(sets.map((set, i) => Number(set.includes(test[i].label))))];
  };
  const { oracle, proved } = auditPartialLabels({ ...data, actual: column(held, "label") });
  const byRule = Object.entries(RULES).map(([name, options]) => [
    name,
    judge(calibratePartialSets(data, { rule: name.split(" ")[0], ...options })),
  ]);
  const accuracy = mean(model.predict(column(test, "x")).map((label, i) => Number(label === test[i].label)));
  return { accuracy, proved, oracle: judge(oracle), ...Object.fromEntries(byRule) };
}

function* compare(name, rows, trials, published) {
  const single = (figure, expected, value, tolerance, note) => ({
    source,
    figure: `${name}, ${figure}`,
    published: expected ?? "",
    measured: value.toFixed(3),
    ok: expected && Math.abs(value - expected) <= tolerance,
    note,
  });
  yield single("candidates a row", published.candidates, mean(rows.map((row) => row.candidates.length)), 0.05);
  const proved = `conditions hold for: ${[...new Set(column(trials, "proved").flat())].join(", ")}`;
  yield single("accuracy", published.accuracy, mean(column(trials, "accuracy")), 0.04, proved);
  for (const rule of [...Object.keys(RULES), "oracle"]) {
    const [size, coverage] = [0, 1].map((part) => mean(trials.map((result) => result[rule][part])));
    const expected = published[rule];
    yield {
      source,
      figure: `${name}, ${rule}: size / coverage`,
      published: expected?.join(" / ") ?? "",
      measured: `${size.toFixed(2)} / ${coverage.toFixed(3)}`,
      ok: expected && Math.abs(size / expected[0] - 1) <= 0.2 && Math.abs(coverage - expected[1]) <= 0.04,
    };
  }
}

/** Each false label joins with its own chance; if none did, one is added at random. */
function contaminate(label, chances, random) {
  const others = [...chances.keys()].filter((other) => other !== label);
  const joined = others.filter((other) => random.uniform() < chances[other]);
  return [label, ...(joined.length > 0 ? joined : [others[random.below(others.length)]])];
}

/** For each row, the labels' probabilities under a network that knows the truth, over that of the top false label. */
function confusions(rows) {
  const x = column(rows, "x");
  const { data, columns } = neuralNetworkClassifier({ hidden: [100], epochs: 10 })
    .fit(x, column(rows, "label"))
    .probabilities(x);
  return rows.map(({ label }, i) => {
    const own = data.subarray(i * columns, (i + 1) * columns);
    const top = Math.max(...own.filter((_, other) => other !== label));
    return own.map((probability) => probability / top);
  });
}

/** The source's network and optimizer for images, on small digits, for a fifth of its epochs and one seed. */
async function* digits(data) {
  const table = await loadTable(data, "imprecise/optdigits.csv");
  const clean = table.rows.map((row) => ({ x: inputsOf(row), label: row.label }));
  const network = { hidden: [300, 300, 300, 300], batchNorm: true, batchSize: 256, epochs: 20 };
  const settings = { ...network, optimizer: "sgd", learningRate: 0.1, weightDecay: 1e-3 };
  const byInstance = confusions(clean);
  for (const [name, chances, candidates] of [
    ["random 0.1", () => new Array(10).fill(0.1), 2.29],
    ["random 0.7", () => new Array(10).fill(0.7), 7.3],
    ["instance-dependent", (i) => byInstance[i]],
  ]) {
    const random = seeded(1);
    const rows = clean.map((row, i) => ({ ...row, candidates: contaminate(row.label, chances(i), random) }));
    yield* compare(`Optical digits, ${name}`, rows, [trial(rows, settings, 0)], { candidates });
  }
}

export default async function* partialLabels(data) {
  for (const { name, training, published } of REAL) {
    const table = await loadTable(data, `imprecise/partial_${name.toLowerCase()}.csv`);
    const rows = table.rows.map((row) => ({
      x: training.standardize ? inputsOf(row) : toUnitLength(inputsOf(row)),
      candidates: String(row.candidates).split(" ").map(Number),
      label: row.label,
    }));
    const settings = { optimizer: "adam", epochs: 200, batchSize: 100, ...training };
    yield* compare(
      name,
      rows,
      [0, 1, 2, 3, 4].map((seed) => trial(rows, settings, seed)),
      published,
    );
  }
  yield* digits(data);
}

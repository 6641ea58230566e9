// The default methods of fitIntervals and fitSets, by five-fold cross-validation at level 0.9.

import { evaluate } from "leeway";
import { python } from "../../speed/measure.mjs";
import { mean } from "../../support/random.mjs";
import { loadTable } from "../data.mjs";

/** The reference is the better of split and CQR over scikit-learn 1.2's default histogram boosting. */
const REGRESSION = [
  ["airfoil_self_noise.csv", "sound_pressure", 9.5],
  ["concrete_compressive_strength.csv", "strength", 23.7],
  ["energy_efficiency.csv", "heating_load", 2.66],
  ["kin8nm.csv", "y", 0.553],
  ["cars.csv", "Price", 10_100],
  ["california_housing.csv", "medianHouseValue", 213_000],
];

const CLASSIFICATION = [
  "breast.cancer",
  "credit.g",
  "diabetes",
  "ecoli",
  "eucalyptus",
  "glass",
  "sonar",
  "waveform5000",
];

/** Sets from a few hundred rows vary so much with the split that one run cannot rank two methods. */
const repeatsFor = (rows) => (rows.length > 2000 ? 1 : 5);

const percent = (share) => `coverage ${share.toFixed(3)}`;

async function* intervals(data) {
  let logRatio = 0;
  for (const [file, target, published] of REGRESSION) {
    const { rows } = await loadTable(data, `regression/${file}`);
    const { intervalScore: measured, coverage } = evaluate(rows, { target });
    logRatio += Math.log(measured / published) / REGRESSION.length;
    const ok = measured <= 1.03 * published && coverage >= 0.89;
    yield {
      source: "scikit-learn",
      figure: `${file}: interval score`,
      published,
      measured,
      ok,
      note: percent(coverage),
    };
  }
  const measured = Math.exp(logRatio);
  yield {
    source: "scikit-learn",
    figure: "geometric mean of the ratios",
    published: 1,
    measured,
    ok: measured <= 0.85,
  };
}

async function* sets(data) {
  const tables = [];
  for (const name of CLASSIFICATION) tables.push(await loadTable(data, `classification/${name}.arff`));
  const peers = python("lac_sets", {
    tables: tables.map(({ rows, columns }) => ({ rows, target: columns.at(-1), repeats: repeatsFor(rows) })),
  });
  for (const [i, { rows, columns, categorical }] of tables.entries()) {
    const options = { target: columns.at(-1), categorical, task: "sets" };
    const runs = Array.from({ length: repeatsFor(rows) }, (_, seed) => evaluate(rows, { ...options, seed }));
    const [measured, coverage] = ["meanSize", "coverage"].map((figure) => mean(runs.map((run) => run[figure])));
    const { size, coverage: theirs } = peers[i];
    const [figure, note] = [
      `${CLASSIFICATION[i]}: mean set size`,
      `${percent(coverage)}; MAPIE's ${theirs.toFixed(3)}`,
    ];
    yield { source: "MAPIE (run here)", figure, published: size, measured, ok: measured <= size, note };
  }
}

export default async function* defaults(data) {
  yield* intervals(data);
  yield* sets(data);
}

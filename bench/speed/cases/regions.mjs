// C-PCP scores, which measure each of a row's 100 reference draws against its 100 centers, and the memory of many regions.

import { fitRegions } from "leeway";
import { mixtureDensityNetwork } from "leeway/density";
import { calibrateRegions } from "leeway/regions";
import { matrix, seeded, vector } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

function* ballScores() {
  const [random, rows, count] = [seeded(1), 10_000, 200];
  for (const outputs of [2, 8]) {
    const actual = matrix(rows, outputs, random.normal);
    const samples = { data: vector(rows * count * outputs, random.normal), rows, count, outputs };
    const ours = measure(() => calibrateRegions({ actual, samples }, { method: "c-pcp", randomize: false }));
    const theirs = python("ball_scores", { actual, samples: samples.data });
    yield {
      work: `ball-union scores, 10^4 rows x 100 x 100 samples, ${outputs} outputs`,
      ours,
      peer: `NumPy, ${theirs.form}`,
      theirs,
      target: 5,
      agree: agrees(ours.result.predict({ samples }).contains(actual).map(Number), theirs.result),
    };
  }
}

/** The peer is our own code with every draw held at once. */
function* manyRegions() {
  const random = seeded(2);
  const draw = (rows) =>
    Array.from({ length: rows }, () => ({ x: random.normal(), a: random.normal(), b: random.normal() }));
  const [training, fresh] = [draw(1000), draw(100_000)];
  const inputs = (rows) => rows.map(({ x }) => [x]);
  const outcomes = (rows) => rows.map(({ a, b }) => [a, b]);
  const network = mixtureDensityNetwork({ hidden: [16], epochs: 5 }).fit(inputs(training), outcomes(training));
  const model = fitRegions(training, { target: ["a", "b"], method: "pcp", learner: { fit: () => network } });
  const actual = outcomes(fresh);
  const ours = measure(() => model.predict(fresh).regions.contains(actual), { repeats: 1 });
  const calibration = calibrateRegions(
    { actual: outcomes(training), distribution: network.distribution(inputs(training)) },
    { method: "pcp" },
  );
  const atOnce = () => {
    const regions = calibration.predict({ distribution: network.distribution(inputs(fresh)) });
    regions.bounds();
    return regions.contains(actual);
  };
  const theirs = measure(atOnce, { repeats: 1 });
  const coverage = ({ result }) => [result.filter(Boolean).length / result.length];
  const agree = agrees(coverage(ours), coverage(theirs), 0.05);
  yield {
    work: "PCP bounds and membership, 10^5 rows x 100 samples",
    ours,
    peer: "the same in one block",
    theirs,
    agree,
  };
}

export default function* () {
  yield* ballScores();
  yield* manyRegions();
}

// CLEAR from start to end: two bags of boosted trees, the search over 4,011 lambdas, and new intervals.

import { fitClear } from "leeway/conformal";
import { gradientBoosting, holdOut, quantileBoosting } from "leeway/learners";
import { intervalMetrics } from "leeway/metrics";
import { matrix, seeded, vector } from "../../support/random.mjs";
import { measure, python } from "../measure.mjs";

export default function* clear() {
  const [random, rows, columns, members, level] = [seeded(1), 1500, 8, 10, 0.9];
  const [x, fresh] = [0, 1].map(() => matrix(rows, columns, random.normal));
  const [y, actual] = [x, fresh].map(({ data }) =>
    vector(rows, (i) => {
      const [a, b, c] = data.subarray(columns * i);
      return Math.sin(2 * a) + a * b + (0.3 + 0.3 * Math.abs(c)) * random.normal();
    }),
  );
  // The peer's own settings: XGBoost's defaults, with at least 10 rows in a leaf of the quantile models.
  const trees = { trees: 100, depth: 6, learningRate: 0.3 };
  const learners = {
    learner: gradientBoosting({ ...trees, leafSize: 1 }),
    quantileLearner: quantileBoosting({ ...trees, leafSize: 10 }),
  };
  const options = { ...learners, members, level, reuse: true, calibrationShare: 0.25 };
  const ours = measure(() => fitClear(x, y, options).predict(fresh), { repeats: 1 });
  const held = [...holdOut(rows, { share: 0.25 }).test];
  const theirs = python("clear_peer", { x, y, fresh, held, members, level });
  const score = ({ lower, upper }) => intervalMetrics({ actual, lower, upper }, { level }).intervalScore;
  const agree = score(ours.result) <= 1.05 * score(theirs.result);
  yield { work: "CLEAR, 1,500 x 8, 10 members", ours, peer: "clear-uq", theirs, target: 3, agree };
}

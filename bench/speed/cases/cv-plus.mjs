// CV+ intervals from five fitted models.

import { calibrateCrossIntervals } from "leeway/conformal";
import { matrix, seeded, vector } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

export default function* cvPlus() {
  const [random, rows, folds] = [seeded(1), 10_000, 5];
  const [x, fresh] = [matrix(rows, 3, random.normal), matrix(rows, 3, random.normal)];
  const actual = vector(rows, (i) => x.data[3 * i] + random.normal());
  // The peer fits the models, and hands back their outputs.
  const { theirs, prediction, fold, predictions } = python("cv_plus", { x, actual, fresh, folds });
  const outputs = { predictions: { data: Float64Array.from(predictions), rows, columns: folds } };
  const intervals = calibrateCrossIntervals({ actual, prediction, fold });
  const ours = measure(() => intervals.predict(outputs));
  const agree = agrees(ours.result.upper, theirs.result, 1e-3);
  yield { work: "CV+ intervals, 10^4 x 10^4", ours, peer: "MAPIE", theirs, target: 50, agree };
}

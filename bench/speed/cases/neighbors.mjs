// Exact 10-nearest-neighbor search among Gaussian points, building the index included.

import { knnClassifier, knnIndex } from "leeway/learners";
import KNN from "ml-knn";
import { matrix, seeded } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

const nested = ({ data, rows, columns }) =>
  Array.from({ length: rows }, (_, i) => Array.from(data.subarray(i * columns, (i + 1) * columns)));

export default function* () {
  const random = seeded(1);
  for (const columns of [8, 64]) {
    const [points, queries] = [100_000, 10_000].map((rows) => matrix(rows, columns, random.normal));
    const ours = measure(() => knnIndex(points).search(queries, { neighbors: 10 }).indices, { repeats: 1 });
    const theirs = python("neighbors_search", { points, queries });
    yield {
      work: `10-NN, 100,000 points, 10,000 queries, ${columns} dimensions`,
      ours,
      peer: `scikit-learn, ${theirs.algorithm}`,
      theirs,
      target: columns === 8 ? 1 : 1 / 3,
      agree: agrees(ours.result, theirs.result),
    };

    // ml-knn takes minutes at full size. An odd number of neighbors leaves two classes no ties to break.
    const [rows, fresh] = [nested(points).slice(0, 10_000), nested(queries).slice(0, 100)];
    const labels = rows.map((row) => Number(row[0] > 0));
    const learner = knnClassifier({ neighbors: 11, standardize: false });
    const vote = measure(() => learner.fit(rows, labels).predict(fresh));
    const theirVote = measure(() => new KNN(rows, labels, { k: 11 }).predict(fresh), { repeats: 1 });
    yield {
      work: `11-NN vote, 10,000 points, 100 queries, ${columns} dimensions`,
      ours: vote,
      peer: "ml-knn",
      theirs: theirVote,
      target: 20,
      agree: agrees(vote.result, theirVote.result),
    };
  }
}

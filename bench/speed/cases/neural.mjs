// Training and prediction of a feed-forward network.

import { neuralNetwork } from "leeway/learners";
import { matrix, mean, seeded, vector } from "../../support/random.mjs";
import { measure, python } from "../measure.mjs";

function draw(rows, random) {
  const x = matrix(rows, 20, random.normal);
  const y = vector(rows, (i) => {
    const [a, b, c] = x.data.subarray(20 * i);
    return 0.6 * (a * b + Math.sin(2 * c) + random.normal());
  });
  return { x, y };
}

export default function* () {
  const random = seeded(1);
  const [{ x, y }, test] = [draw(20_000, random), draw(20_000, random)];
  const settings = { hidden: [100, 100], epochs: 5, batchSize: 200, learningRate: 0.001 };
  const learner = neuralNetwork({ ...settings, optimizer: "adam", validationShare: 0, averageWeights: false });
  const fit = measure(() => learner.fit(x, y), { repeats: 3 });
  const predict = measure(() => fit.result.predict(test.x), { repeats: 3 });
  const error = (prediction) => mean(test.y.map((value, i) => (value - prediction[i]) ** 2));
  for (const [precision, theirs] of Object.entries(python("neural_mlp", { x, y, fresh: test.x, settings }))) {
    const [peer, agree] = [`scikit-learn, ${precision}`, error(predict.result) < 1.05 * error(theirs.predict.result)];
    yield {
      work: "network of 2 x 100, 5 epochs of 20,000 x 20",
      ours: fit,
      peer,
      theirs: theirs.fit,
      target: 0.5,
      agree,
    };
    yield { work: "network of 2 x 100, predict 20,000", ours: predict, peer, theirs: theirs.predict, agree };
  }
}

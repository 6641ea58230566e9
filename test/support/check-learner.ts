/** The shared checks for learners, on records with numbers, text and gaps. */

import { describe, expect, it } from "vitest";
import { checkContract, drawRows } from "./check-contract.js";
import { mean } from "./random.js";
import { CLASSES, drawClassificationRow, drawRegressionRow } from "./tables.js";

const inputsOf = (rows) => rows.map(({ y: _, ...inputs }) => inputs);

/** For any learner: `answer(model, x)` gives one answer for each row. Call it inside a `describe`. */
export function checkLearner(learner, answer, draw = drawRegressionRow) {
  return checkContract({
    draw,
    input: (rows) => ({ x: inputsOf(rows), y: rows.map(({ y }) => y) }),
    query: inputsOf,
    fit: ({ x, y }, { level: _, ...options }) => learner.fit(x, y, options),
    predict: answer,
  });
}

export function checkRegressor(name: string, learner) {
  describe(name, () => {
    const model = checkLearner(learner, (fitted, x) => Array.from(fitted.predict(x)));

    it("predicts new rows better than their own mean does", () => {
      const rows = drawRows({ draw: drawRegressionRow }, 300, 9);
      const [prediction, centre] = [model().predict(inputsOf(rows)), mean(rows.map(({ y }) => y))];
      const error = (guess) => mean(rows.map(({ y }, i) => (y - guess(i)) ** 2));
      expect(error((i) => prediction[i])).toBeLessThan(0.7 * error(() => centre));
    });
  });
}

export function checkClassifier(name: string, learner) {
  const probabilities = (fitted, x) => {
    const { data, columns } = fitted.probabilities(x);
    return x.map((_, i) => Array.from(data.subarray(i * columns, (i + 1) * columns)));
  };
  describe(name, () => {
    const model = checkLearner(learner, probabilities, drawClassificationRow);
    const rows = drawRows({ draw: drawClassificationRow }, 300, 9);

    it("gives probabilities that sum to 1 and beat guessing", () => {
      const predicted = probabilities(model(), inputsOf(rows));
      for (const row of predicted) expect(mean(row) * row.length).toBeCloseTo(1, 5);
      expect(mean(rows.map(({ y }, i) => predicted[i][model().classes.indexOf(y)]))).toBeGreaterThan(0.4);
    });

    it("keeps the order of the classes it is given, even one without rows", () => {
      const [classes, few] = [["absent", ...CLASSES], rows.slice(0, 60)];
      const fitted = learner.fit(
        inputsOf(few),
        few.map(({ y }) => y),
        { classes },
      );
      expect(fitted.classes).toEqual(classes);
      expect(mean(probabilities(fitted, inputsOf(few)).map(([absent]) => absent))).toBeLessThan(0.2);
    });
  });
}

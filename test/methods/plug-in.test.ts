import { fitIntervals } from "leeway";
import { leastSquares } from "leeway/learners";
import { expect, it } from "vitest";
import { checkTableMethod } from "../support/check-method.js";
import { seeded, times } from "../support/random.js";

checkTableMethod("intervals/plug-in", { learner: leastSquares(), shape: "central" });

it.each(["hpd", "central", "symmetric"])("gives a Gaussian's %s region as 1.96 deviations either side", (shape) => {
  const random = seeded(1);
  const rows = times(50, (a) => ({ a, y: a + random.normal() }));
  const learner = leastSquares({ plugIn: true });
  const law = learner
    .fit(
      times(50, (a) => [a]),
      rows.map(({ y }) => y),
    )
    .distribution([[7]]);
  const model = fitIntervals(rows, { target: "y", method: "plug-in", learner, shape });
  const { lower, upper, pieces } = model.predict([{ a: 7 }], { level: 0.95 });
  const standardized = (end) => (end[0] - law.mean()[0]) / Math.sqrt(law.variance()[0]);
  expect([standardized(lower), standardized(upper)]).toEqual([expect.closeTo(-1.96, 2), expect.closeTo(1.96, 2)]);
  expect(pieces).toEqual(shape === "hpd" ? [[[lower[0], upper[0]]]] : undefined);
});

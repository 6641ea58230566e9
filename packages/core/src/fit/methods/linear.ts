/** The classical interval of the Gaussian linear model, for tables. */

import { leastSquares } from "../../learners/linear/gaussian-linear.js";
import { takeRows } from "../../runtime/rows.js";
import { GAUSSIAN_LINEAR, LinearIntervals } from "../linear-intervals.js";
import { intervalMethod } from "../table-method.js";

export const LINEAR_METHODS = [
  intervalMethod({
    name: "gaussian-linear",
    summary: "The Student interval of least squares. It sets no rows aside, but needs its model to be true.",
    guarantee: GAUSSIAN_LINEAR,
    options: () => ({}),
    fit({ x, y }, { level, onProgress, signal }) {
      const fitted = new LinearIntervals({ model: leastSquares().fit(x, y, { onProgress, signal }), level });
      // Too few rows for the columns should fail now, and not at the first prediction.
      fitted.predict(takeRows(x, [0]));
      return fitted;
    },
  }),
];

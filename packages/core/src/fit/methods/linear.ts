/** The classical interval of the Gaussian linear model, for tables. */

import type { IntervalPrediction, Predictor, PredictorOptions } from "../../conformal/predictor.js";
import { type GaussianLinearModel, leastSquares } from "../../learners/linear/gaussian-linear.js";
import type { Warning } from "../../runtime/errors.js";
import type { Features } from "../../runtime/features.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { takeRows } from "../../runtime/rows.js";
import { intervalMethod } from "../table-method.js";

const GAUSSIAN_LINEAR: Guarantee = {
  kind: "finite-sample",
  assumption: "The target is linear in the columns, plus independent Gaussian noise of constant variance.",
};

export class LinearIntervals
  extends Fitted<{ model: GaussianLinearModel; level: number }>
  implements Predictor<IntervalPrediction>
{
  static readonly kind = "linear-intervals";

  get guarantee(): Guarantee {
    return GAUSSIAN_LINEAR;
  }

  get warnings(): readonly Warning[] {
    return this.state.model.warnings;
  }

  predict(x: Features, options?: PredictorOptions): IntervalPrediction {
    return { ...this.state.model.intervals(x, { level: options?.level ?? this.state.level }), warnings: [] };
  }
}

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

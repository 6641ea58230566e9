/** The Student interval of least squares, as a predictor for tables. */

import type { IntervalPrediction, Predictor, PredictorOptions } from "../conformal/predictor.js";
import type { GaussianLinearModel } from "../learners/linear/gaussian-linear.js";
import type { Warning } from "../runtime/errors.js";
import type { Features } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import type { Guarantee } from "../runtime/guarantee.js";

export const GAUSSIAN_LINEAR: Guarantee = {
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

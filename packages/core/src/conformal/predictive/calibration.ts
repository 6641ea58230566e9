import { checkNotEmpty, toVector, type VectorLike } from "../../runtime/arrays.js";
import { invalidInput, type Warning } from "../../runtime/errors.js";
import { Fitted } from "../../runtime/fitted.js";
import type { Guarantee } from "../../runtime/guarantee.js";
import { call } from "../../runtime/kernel.js";
import type { Label } from "../../runtime/labels.js";
import { checkFields, level, readOptions } from "../../runtime/options.js";
import { conformalKernel } from "../../wasm/conformal.js";
import {
  type Calibrator,
  checkAsCalibrated,
  explainInfinite,
  fitCalibrator,
  guaranteeOf,
  readContext,
} from "../calibrator.js";
import { type Intervals, readBand } from "../intervals.js";
import { type LevelOptions, readLevel } from "../scores.js";
import { PredictiveDistribution } from "./distribution.js";

/** A regression model's point predictions. Whatever else is given to calibrate must be given to predict. */
export interface PointOutputs {
  prediction: VectorLike;
  /** How hard each row is, as a positive number. Distributions widen in proportion. */
  scale?: VectorLike;
  /** Gives each group its own residuals, and so its own shape. */
  group?: ArrayLike<Label>;
}

const FIELDS = ["prediction", "scale", "group"];

/** Turns point predictions into distributions. */
export class DistributionCalibration extends Fitted<{ level: number; hasScale: boolean; residuals: Calibrator }> {
  static readonly kind = "distribution-calibration";

  get level(): number {
    return this.state.level;
  }

  get guarantee(): Guarantee {
    return guaranteeOf(this.state.residuals);
  }

  get warnings(): Warning[] {
    return this.#warnings(this.level);
  }

  distribution(data: PointOutputs): PredictiveDistribution {
    checkFields("distribution", data, FIELDS);
    const { hasScale, residuals } = this.state;
    const { lower: prediction, scale } = readBand({ ...data, prediction: toVector("prediction", data.prediction) });
    checkAsCalibrated("scale", hasScale, data.scale);
    const { groups } = readContext(residuals, data, prediction.length);
    const unseen = residuals.groups ? groups.indexOf(residuals.groups.length) : -1;
    if (unseen >= 0) throw invalidInput(`group[${unseen}] had no calibration rows, so it has no distribution.`);
    const parameters = new Float64Array(3 * prediction.length);
    for (let row = 0; row < prediction.length; row++) {
      parameters[3 * row] = prediction[row];
      parameters[3 * row + 1] = hasScale ? scale[row] : 1;
      parameters[3 * row + 2] = residuals.groups ? groups[row] : 0;
    }
    return new PredictiveDistribution(residuals, parameters);
  }

  /** Central intervals, at the calibrated level or any other. */
  predict(data: PointOutputs, options?: LevelOptions): Intervals {
    const [share, distribution] = [readLevel("predict", options, this.level), this.distribution(data)];
    const { lower } = distribution.quantileBounds((1 - share) / 2);
    const { upper } = distribution.quantileBounds((1 + share) / 2);
    return { lower, upper, warnings: upper.includes(Infinity) ? this.#warnings(share) : [] };
  }

  #warnings(share: number): Warning[] {
    return explainInfinite(this.state.residuals, (1 + share) / 2, "central intervals are unbounded");
  }
}

/**
 * A split conformal predictive system (Vovk, Nouretdinov, Manokhin and Gammerman, "Computationally efficient
 * versions of conformal predictive distributions"). The rows must be ones that the model was not trained on.
 * @example
 * const system = calibrateDistributions({ actual: [1, 2, 3, 4], prediction: [0, 0, 0, 0] });
 * system.distribution({ prediction: [10] }).cdf([12.5]); // 0.5
 */
export function calibrateDistributions(
  data: PointOutputs & { actual: VectorLike },
  options?: LevelOptions,
): DistributionCalibration {
  checkFields("calibrateDistributions", data, ["actual", ...FIELDS]);
  const settings = readOptions("calibrateDistributions", options, { level });
  const actual = toVector("actual", data.actual);
  checkNotEmpty("actual", actual.length);
  const prediction = toVector("prediction", data.prediction, actual.length);
  const { upper, scale } = readBand({ prediction, scale: data.scale });
  const signed = call(conformalKernel, (wasm) => wasm.bandScores(actual, prediction, upper, scale, 1));
  const residuals = fitCalibrator(toVector("residual", signed), data);
  return new DistributionCalibration({ level: settings.level, hasScale: scale.length > 0, residuals });
}

/** Reads predictive distributions, built in or the user's own, beside the outcomes that came true. */

import {
  type Distribution,
  type HasSample,
  type Outcomes,
  requireCapability,
  type Samples,
} from "../distributions/distribution.js";
import { toOutcomes } from "../distributions/outcomes.js";
import { checkList, checkNotEmpty, type Matrix } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { checkFields, integer, isObject, seed } from "../runtime/options.js";

export interface Forecast<D extends Distribution = Distribution> {
  /** One outcome for each row. */
  actual: Outcomes;
  distribution: D;
}

/** For figures that are estimated from draws when the distribution has no closed form for them. */
export interface DrawOptions {
  /** For each row; 500 by default. */
  draws?: number;
  seed?: number;
}

export function drawChecks() {
  return { draws: integer({ min: 2 }, 500), seed };
}

/** The checked outcomes, with a column for each output. */
export function readForecast(caller: string, forecast: Forecast): Matrix {
  checkFields(caller, forecast, ["actual", "distribution"]);
  const { distribution } = forecast;
  if (!isObject(distribution) || !Number.isInteger(distribution.rows) || !Number.isInteger(distribution.outputs)) {
    throw invalidInput(`${caller} needs a distribution, such as the result of model.distribution(x).`);
  }
  const { data, rows, count, outputs } = toOutcomes("actual", forecast.actual, forecast.distribution);
  checkNotEmpty("actual", rows);
  if (count !== 1) throw invalidInput("actual must hold one outcome for each row.");
  return { data, rows, columns: outputs };
}

export function requireOneOutput(caller: string, { columns }: Matrix, advice = "Score each output alone."): void {
  if (columns !== 1) throw invalidInput(`${caller} needs one output, but there are ${columns}. ${advice}`);
}

export function drawFrom(caller: string, distribution: Distribution, settings: Required<DrawOptions>): Samples {
  requireCapability(caller, distribution, "sample");
  return (distribution satisfies HasSample).sample(settings.draws, { seed: settings.seed });
}

/** Log densities may be infinite, but not NaN. */
export function logDensities(caller: string, distribution: Distribution, y: Outcomes): Float64Array {
  requireCapability(caller, distribution, "logDensity");
  const logs = distribution.logDensity(y);
  checkList("The result of logDensity()", logs);
  if (logs.some(Number.isNaN)) throw invalidInput("The distribution's logDensity() gave NaN.");
  return Float64Array.from(logs);
}

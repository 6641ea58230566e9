import {
  type ClassProbabilities,
  LABEL_FIELDS,
  type LabelForecast,
  normalizeRows,
  readClassProbabilities,
  readLabelForecast,
} from "../metrics/label-forecast.js";
import { type Bins, findBins, readBins, tabulate } from "../metrics/reliability.js";
import { type Matrix, type MatrixLike, NO_NUMBERS, type VectorLike } from "../runtime/arrays.js";
import { invalidInput, invalidOption } from "../runtime/errors.js";
import { Fitted } from "../runtime/fitted.js";
import type { Guarantee } from "../runtime/guarantee.js";
import { call } from "../runtime/kernel.js";
import { checkFields, number, oneOf, optional, readOptions } from "../runtime/options.js";
import { take, takeColumn } from "../runtime/rows.js";
import { densityKernel } from "../wasm/density.js";

export interface ProbabilityCalibrationOptions {
  /** By default `"isotonic"` for `probability` and `"temperature"` for `probabilities`. */
  method?: "platt" | "binning" | "isotonic" | "temperature";
  /** For Platt scaling: the logistic regression's input. The `"logit"`, the default, can leave good ones unchanged. */
  input?: "probability" | "logit";
  /** For binning: a number of bins with equal counts (20 by default), or their edges. */
  bins?: number | VectorLike;
  /** For temperature scaling: what the temperature minimizes; the `"log"` loss by default. */
  loss?: "log" | "brier";
  /** For temperature scaling: a temperature to use in place of a fitted one. */
  temperature?: number;
}

/** Maps one class's probability to a calibrated one. */
type Curve =
  | { readonly method: "platt"; readonly isLogit: boolean; readonly intercept: number; readonly slope: number }
  | { readonly method: "binning"; readonly edges: Float64Array; readonly values: Float64Array }
  | { readonly method: "isotonic"; readonly knots: Float64Array; readonly values: Float64Array };

interface State {
  readonly columns: number;
  readonly temperature?: number;
  /** For two classes, just the second one's. */
  readonly curves: readonly Curve[];
}

function logit(probability: number): number {
  return Math.log(Math.max(probability, 1e-15) / Math.max(1 - probability, 1e-15));
}

function fitCurve(
  method: Curve["method"],
  scores: Float64Array,
  events: Float64Array,
  isLogit: boolean,
  bins: Bins,
): Curve {
  if (method === "isotonic")
    return { method, ...call(densityKernel, (wasm) => wasm.fitIsotonic(scores, events, NO_NUMBERS)) };
  if (method === "platt") {
    const [intercept, slope] = call(densityKernel, (wasm) =>
      wasm.fitPlatt(isLogit ? scores.map(logit) : scores, events),
    );
    return { method, isLogit, intercept, slope };
  }
  const { edges, table } = tabulate(scores, events, bins);
  const values = Float64Array.from(table, (bin) => (bin.rows > 0 ? bin.observed : (bin.lower + bin.upper) / 2));
  return { method, edges, values };
}

function applyCurve(curve: Curve, scores: Float64Array): Float64Array {
  if (curve.method === "isotonic")
    return call(densityKernel, (wasm) => wasm.interpolate(curve.knots, curve.values, scores));
  if (curve.method === "binning") return take(curve.values, findBins(curve.edges, scores));
  return scores.map(
    (score) => 1 / (1 + Math.exp(-curve.intercept - curve.slope * (curve.isLogit ? logit(score) : score))),
  );
}

/** Made by {@link calibrateProbabilities}. */
export class ProbabilityCalibration extends Fitted<State> {
  static readonly kind = "probability-calibration";

  get guarantee(): Guarantee {
    return {
      kind: "heuristic",
      assumption: "New rows resemble the calibration rows, which the classifier has not seen.",
    };
  }

  /** Present after temperature scaling. Above 1, the classifier was too confident. */
  get temperature(): number | undefined {
    return this.state.temperature;
  }

  /** Calibrated probabilities, in the form they were given in. */
  predict(data: { probability: VectorLike }): Float64Array;
  predict(data: { probabilities: MatrixLike }): Matrix;
  predict(data: ClassProbabilities): Float64Array | Matrix {
    checkFields("predict", data, ["probability", "probabilities"]);
    const matrix = readClassProbabilities(data, this.state.columns);
    if (matrix.columns !== this.state.columns) {
      throw invalidInput(`This calibration is for ${this.state.columns} classes, so it needs probabilities.`);
    }
    const calibrated = this.#calibrate(matrix);
    return data.probability === undefined ? calibrated : takeColumn(calibrated, 1);
  }

  #calibrate(matrix: Matrix): Matrix {
    const { columns, temperature, curves } = this.state;
    if (temperature !== undefined) {
      return { ...matrix, data: call(densityKernel, (wasm) => wasm.temper(matrix.data, columns, temperature)) };
    }
    if (columns === 2) return readClassProbabilities({ probability: applyCurve(curves[0], takeColumn(matrix, 1)) });
    const byClass = curves.map((curve, code) => applyCurve(curve, takeColumn(matrix, code)));
    return normalizeRows({ ...matrix, data: matrix.data.map((_, i) => byClass[i % columns][Math.floor(i / columns)]) });
  }
}

const METHOD_OF = { input: "platt", bins: "binning", loss: "temperature", temperature: "temperature" } as const;

/**
 * Corrects a classifier's probabilities, from rows it was not trained on. Binning gives each bin's observed
 * frequency. With more than two classes, all methods but temperature scaling treat each class against the rest.
 * @example
 * const calibration = calibrateProbabilities({ actual: [0, 1, 0, 1], probability: [0.1, 0.4, 0.6, 0.9] });
 * calibration.predict({ probability: [0.5] }); // 0.5
 */
export function calibrateProbabilities(
  data: LabelForecast,
  options?: ProbabilityCalibrationOptions,
): ProbabilityCalibration {
  checkFields("calibrateProbabilities", data, LABEL_FIELDS);
  const { matrix, codes, isBinary } = readLabelForecast(data);
  const { method, ...settings } = readOptions("calibrateProbabilities", options, {
    method: oneOf(["platt", "binning", "isotonic", "temperature"], isBinary ? "isotonic" : "temperature"),
    input: oneOf(["probability", "logit"], "logit"),
    bins: readBins,
    loss: oneOf(["log", "brier"], "log"),
    temperature: optional(number({ above: 0 })),
  });
  for (const name of Object.keys(METHOD_OF) as (keyof typeof METHOD_OF)[]) {
    if (options?.[name] === undefined || METHOD_OF[name] === method) continue;
    throw invalidOption(`${name} belongs to the method "${METHOD_OF[name]}", but the method is "${method}".`);
  }
  const { columns } = matrix;
  if (method === "temperature") {
    const fit = (): number =>
      call(densityKernel, (wasm) => wasm.bestTemperature(matrix.data, columns, codes, settings.loss === "brier"));
    return new ProbabilityCalibration({ columns, temperature: settings.temperature ?? fit(), curves: [] });
  }
  const curves = (columns === 2 ? [1] : Array.from({ length: columns }, (_, code) => code)).map((code) => {
    const events = new Float64Array(codes).map((actual) => Number(actual === code));
    return fitCurve(method, takeColumn(matrix, code), events, settings.input === "logit", settings.bins);
  });
  return new ProbabilityCalibration({ columns, curves });
}

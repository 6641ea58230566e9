/** Inference on one parameter that ties the probabilities together, as in a genetic linkage model. */

import type { VectorLike } from "../runtime/arrays.js";
import { invalidInput, LeewayError, type Warning } from "../runtime/errors.js";
import { Fitted } from "../runtime/fitted.js";
import type { Guarantee } from "../runtime/guarantee.js";
import { checkFields, number, optional, readOptions } from "../runtime/options.js";
import type { ProgressOptions } from "../runtime/progress.js";
import type { Quantity } from "./algebra.js";
import { between } from "./assertion.js";
import { type ByCategory, checkAddsUpToOne, readVector, total } from "./categories.js";
import {
  type Assessment,
  assessAll,
  type CdfBounds,
  cdfOf,
  type DrawSource,
  type Ranges,
  rangesOf,
  readProgress,
  tally,
} from "./draws.js";
import { INDEPENDENT_COUNTS } from "./sampling.js";

/** Probabilities `slope * parameter + intercept`. The slopes add up to 0 and the intercepts to 1. */
export interface LinearModel {
  readonly slope: ByCategory;
  readonly intercept: ByCategory;
}

interface State {
  readonly source: DrawSource;
  readonly parameter: Quantity;
  readonly kept: number;
  readonly keptShare: number;
  readonly warnings: readonly Warning[];
}

const FEW_DRAWS = 400;

/** The draws that meet a model's line, each cut down to an interval for the parameter. */
export class ConstrainedInference extends Fitted<State> {
  static readonly kind = "dempster-constrained";
  readonly guarantee: Guarantee = INDEPENDENT_COUNTS;
  /** How many draws meet the line. */
  readonly kept: number = this.state.kept;
  /** Their share of all draws; the rest is the conflict between the model and the data. */
  readonly keptShare: number = this.state.keptShare;
  readonly warnings: readonly Warning[] = this.state.warnings;

  /** The probabilities for and against the parameter lying within the limits. */
  assess(limits: { atLeast?: number; atMost?: number }, options?: ProgressOptions): Assessment {
    const limit = optional(number({}));
    const { atLeast = -Infinity, atMost = Infinity } = readOptions("assess", limits, { atLeast: limit, atMost: limit });
    if (atLeast > atMost) throw invalidInput(`atLeast is ${atLeast}, which is above atMost, ${atMost}.`);
    const { source, parameter } = this.state;
    return assessAll(source, [between(parameter, atLeast, atMost)], readProgress("assess", options))[0];
  }

  /** The parameter's lower and upper distribution functions at the given values. */
  cdf(values: VectorLike, options?: ProgressOptions): CdfBounds {
    return cdfOf(this.state.source, this.state.parameter, values, options);
  }

  /** The parameter's interval in each kept draw. */
  ranges(options?: ProgressOptions): Ranges {
    return rangesOf(this.state.source, this.state.parameter, options);
  }
}

export function constrain(
  source: DrawSource,
  model: LinearModel,
  warnings: readonly Warning[],
  options: ProgressOptions,
): ConstrainedInference {
  const parameter = readModel(model, source.categories);
  const { draws, weights } = tally(source, [between(parameter, -Infinity, Infinity)], options);
  const [kept, drawn] = [draws[0], source.sampling.draws];
  const advice = "Raise draws; the share that is kept falls as the counts grow and as the model fits them worse.";
  if (!(weights[0] > 0)) throw new LeewayError("numerical", `None of the ${drawn} draws meets the model. ${advice}`);
  const tooFew = { code: "too-few-draws", message: `Only ${kept} of the ${drawn} draws meet the model. ${advice}` };
  return new ConstrainedInference({
    source,
    parameter,
    kept,
    keptShare: source.kept ? weights[0] : kept / drawn,
    warnings: kept < FEW_DRAWS ? [...warnings, tooFew] : warnings,
  });
}

function readModel(model: LinearModel, categories: readonly string[]): Quantity {
  checkFields("constrain", model, ["slope", "intercept"]);
  const slope = [...readVector("slope", model.slope, categories)];
  const intercept = [...readVector("intercept", model.intercept, categories)];
  checkAddsUpToOne("intercept", total(intercept));
  const size = total(slope.map(Math.abs));
  if (size === 0) throw invalidInput("Every slope is 0. For one vector of probabilities, use plausibility().");
  if (!(Math.abs(total(slope)) <= 1e-6 * size)) {
    throw invalidInput(`slope must add up to 0, but the sum is ${total(slope)}.`);
  }
  return { parameter: { slope, intercept } };
}

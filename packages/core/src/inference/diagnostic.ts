import type { Learner, Regressor } from "../learners/learner.js";
import { randomForest } from "../learners/trees/forest.js";
import { type Risk, risk } from "../metrics/risk.js";
import { checkList, checkNotEmpty, type MatrixLike, toMatrix, toVector } from "../runtime/arrays.js";
import { invalidInput } from "../runtime/errors.js";
import { asFeatures } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import { checkFields, optional, readOptions, seed, withMethods } from "../runtime/options.js";
import { type ProgressOptions, progressChecks } from "../runtime/progress.js";
import { show } from "../runtime/wording.js";

export interface CoverageDiagnosticOptions extends ProgressOptions {
  /** Regresses 0 or 1 on the parameters. By default a forest whose leaves hold twice the root of the rows. */
  learner?: Learner<Regressor>;
  seed?: number;
}

/** Made by {@link coverageDiagnostic}. */
export class CoverageDiagnostic extends Fitted<{ model: Regressor; columns: number; overall: Risk }> {
  static readonly kind = "coverage-diagnostic";

  /** The coverage averaged over the prior, which can hide parameters that are poorly covered. */
  get overall(): Risk {
    return { ...this.state.overall };
  }

  /** The estimated coverage at each row of `parameters`. */
  predict(parameters: MatrixLike): Float64Array {
    const x = asFeatures(toMatrix("parameters", parameters, this.state.columns));
    const shares = toVector("The learner's predictions", this.state.model.predict(x), x.rows);
    return shares.map((share) => Math.min(1, Math.max(0, share)));
  }
}

/**
 * Estimates coverage as a function of the true parameters, from fresh simulations. It suits any sets, credible
 * intervals included.
 * @example
 * coverageDiagnostic({ parameters: fresh.parameters, covered: sets.contains(fresh) }).predict([[0], [3]]);
 */
export function coverageDiagnostic(
  data: { parameters: MatrixLike; covered: ArrayLike<boolean | number> },
  options?: CoverageDiagnosticOptions,
): CoverageDiagnostic {
  checkFields("coverageDiagnostic", data, ["parameters", "covered"]);
  const x = asFeatures(toMatrix("parameters", data.parameters));
  checkNotEmpty("parameters", x.rows);
  checkList("covered", data.covered, x.rows);
  const covered = Float64Array.from(data.covered, (flag, row) => {
    if ([true, false, 0, 1].includes(flag)) return Number(flag);
    throw invalidInput(`covered[${row}] must be true or false, but is ${show(flag)}.`);
  });
  const checks = { ...progressChecks(), learner: optional(withMethods<Learner<Regressor>>("fit")), seed };
  const { learner, ...fitting } = readOptions("coverageDiagnostic", options, checks);
  const chosen = learner ?? randomForest({ leafSize: Math.ceil(2 * Math.sqrt(x.rows)), columnShare: 1 });
  return new CoverageDiagnostic({ model: chosen.fit(x, covered, fitting), columns: x.columns, overall: risk(covered) });
}

/** Credal ensembles of networks for tables. */

import type { DecisionRule } from "../../credal/credal-set.js";
import { EnsembleSets, PLAUSIBLE_MEMBERS } from "../../credal/ensembles/ensemble.js";
import {
  BAYESIAN,
  DEEP,
  ENSEMBLING,
  type EnsembleRecipe,
  fitEnsemble,
  RELATIVE_LIKELIHOOD,
  WRAPPER,
} from "../../credal/ensembles/learners.js";
import { NO_NUMBERS } from "../../runtime/arrays.js";
import { encodeLabels } from "../../runtime/labels.js";
import type { OptionChecks, Settings } from "../../runtime/options.js";
import { type CommonSettings, setMethod } from "../table-method.js";

/* @__NO_SIDE_EFFECTS__ */
function ensembleMethod<const Name extends string, Checks extends OptionChecks>(
  name: Name,
  recipe: EnsembleRecipe<Checks>,
  summary: string,
) {
  return setMethod({
    name,
    summary,
    guarantee: PLAUSIBLE_MEMBERS,
    options() {
      // The seed is an option of every table method already.
      const { seed: _seed, ...own } = recipe.checks();
      return own;
    },
    fit({ x, y, schema, classes }, given) {
      const settings = given as Settings<Checks> & CommonSettings & { rule: DecisionRule };
      const { seed, rule, level, onProgress, signal } = settings;
      const labels = encodeLabels("target", y, x.rows, classes);
      const training = { x, y: labels, schema, weight: NO_NUMBERS, seed, progress: { onProgress, signal } };
      return new EnsembleSets({ classifier: fitEnsemble(recipe, settings, training), rule, level });
    },
  });
}

export const CREDAL_ENSEMBLE_METHODS = [
  ensembleMethod("relative-likelihood", RELATIVE_LIKELIHOOD, "Networks that are almost as likely as the best one."),
  ensembleMethod("credal-wrapper", WRAPPER, "The box around a deep ensemble's probabilities."),
  ensembleMethod("credal-ensembling", ENSEMBLING, "The hull of the central members of a deep ensemble."),
  ensembleMethod("credal-deep-ensemble", DEEP, "The mean of networks that predict probability intervals."),
  ensembleMethod("credal-bayesian-ensemble", BAYESIAN, "The hull of Bayesian networks with different priors."),
];

/** Built-in learners by the names that the library exports them under, in kebab case. */

import { LeewayError, type Task } from "leeway";
import * as bayes from "leeway/bayes";
import * as density from "leeway/density";
import * as learners from "leeway/learners";
import { builtIn } from "leeway/workers";
import { toKebabCase } from "./flags.js";

interface AnyLearner {
  fit(x: unknown, y: unknown, options?: object): object;
}
type Factory = (options?: object) => AnyLearner;

const EXPORTS = { ...bayes, ...density, ...learners };

const NAMES = [
  "adaBoost",
  "bart",
  "bayesianLinear",
  "conditionalGan",
  "decisionTree",
  "deepEnsemble",
  "distributionalForest",
  "elasticNet",
  "extraTrees",
  "flexCode",
  "gam",
  "gaussianNetwork",
  "gaussianProcess",
  "gradientBoosting",
  "kernelDensity",
  "kernelMixtureNetwork",
  "knn",
  "lasso",
  "leastSquares",
  "logistic",
  "mixtureDensityNetwork",
  "mixtureRegression",
  "monteCarloBatchNorm",
  "monteCarloDropout",
  "neuralNetwork",
  "normalizingFlow",
  "quantileBoosting",
  "quantileForest",
  "quantileGam",
  "quantileLinear",
  "quantileNetwork",
  "randomForest",
  "ratioDensity",
  "ridge",
  "semiImplicitNetwork",
  "sparseGaussianProcess",
  "thresholdRidge",
] satisfies (keyof typeof EXPORTS)[];

/** Only learners that draw random numbers take a seed. */
function takesSeed(factory: Factory): boolean {
  try {
    return Boolean(factory({ seed: 0 }));
  } catch {
    return false;
  }
}

/**
 * The learner that a flag names, as `NAME` or as `{"name": NAME, …its options}`. Given labels to learn, it is
 * `NAME-classifier` if there is one.
 */
function chooseLearner(flag: string, value: unknown, seed: unknown, isLabels: boolean): AnyLearner {
  const { name, ...options } = (typeof value === "object" && value ? value : { name: value }) as { name?: unknown };
  const exported = NAMES.find((known) => toKebabCase(known) === name);
  if (!exported) {
    throw new LeewayError(
      "invalid-option",
      `--${toKebabCase(flag)} must be one of ${NAMES.map(toKebabCase).join(", ")}.`,
    );
  }
  const chosen = (isLabels && `${exported}Classifier` in EXPORTS ? `${exported}Classifier` : exported) as "ridge";
  const learner = builtIn(
    chosen,
    takesSeed(EXPORTS[chosen] as Factory) ? { seed: seed as number, ...options } : options,
  );
  return {
    // A worker makes the learner again from what `builtIn` has recorded.
    ...learner,
    fit(x, y, fitting) {
      const model = (learner as AnyLearner).fit(x, y, fitting);
      if (isLabels || !("classes" in model)) return model;
      throw new LeewayError("invalid-option", `This method needs a learner of numbers, and ${name} is not one.`);
    },
  };
}

/** A propensity is a class's probability and a score is a number, whatever the target. */
function learnsLabels(flag: string, task: Task): boolean {
  return flag === "propensityLearner" || (task === "sets" && flag !== "scoreLearner");
}

/** For each flag that names learners, the learners themselves. */
export function chooseLearners(flags: Record<string, unknown>, task: Task): Record<string, AnyLearner | AnyLearner[]> {
  const named = Object.entries(flags).filter(([flag]) => /^learners?$|Learner$/.test(flag));
  return Object.fromEntries(
    named.map(([flag, value]) => {
      const choose = (one: unknown): AnyLearner => chooseLearner(flag, one, flags.seed, learnsLabels(flag, task));
      return [flag, flag === "learners" ? [value].flat().map(choose) : choose(value)];
    }),
  );
}

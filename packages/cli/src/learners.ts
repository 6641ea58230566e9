/** Built-in learners by name: those that the library exports, in kebab case. */

import { LeewayError } from "leeway";
import * as bayes from "leeway/bayes";
import * as density from "leeway/density";
import * as learners from "leeway/learners";
import { toKebabCase } from "./flags.js";

interface AnyLearner {
  fit(x: unknown, y: unknown, options?: object): object;
}
type Factory = (options?: object) => AnyLearner;

/** Whether an export makes a learner from these options. */
function accepts(factory: unknown, options: object): factory is Factory {
  try {
    return typeof (factory as Factory)(options).fit === "function";
  } catch {
    return false;
  }
}

function factories(): Map<string, Factory> {
  const exported: [string, unknown][] = Object.entries({ ...bayes, ...density, ...learners });
  return new Map(exported.flatMap(([name, value]) => (accepts(value, {}) ? [[toKebabCase(name), value]] : [])));
}

/**
 * The learner that a flag names, as `NAME` or as `{"name": NAME, …its options}`. Given labels to learn, it is
 * `NAME-classifier` if there is one.
 */
export function chooseLearner(flag: string, value: unknown, seed: unknown): AnyLearner {
  const { name, ...options } = (typeof value === "object" ? value : { name: value }) as { name?: unknown };
  const known = factories();
  const factory = known.get(String(name));
  if (!factory) {
    const names = [...known.keys()].filter((other) => !other.endsWith("-classifier")).sort();
    throw new LeewayError("invalid-option", `--${toKebabCase(flag)} must be one of ${names.join(", ")}.`);
  }
  const make = (chosen: Factory): AnyLearner => chosen(accepts(chosen, { seed }) ? { seed, ...options } : options);
  const classifier = known.get(`${name}-classifier`) ?? factory;
  return {
    fit(x, y, fitting) {
      const isLabels = Array.isArray(y);
      const learner = make(isLabels ? classifier : factory);
      const need = isLabels ? "labels" : fitting && "probabilities" in fitting ? "quantiles" : "numbers";
      const unsuited = new LeewayError(
        "invalid-option",
        `This method needs a learner of ${need}, and ${name} is not one.`,
      );
      try {
        const model = learner.fit(x, y, fitting);
        if (!isLabels && "classes" in model) throw unsuited;
        return model;
      } catch (error) {
        throw error instanceof LeewayError && /^fit has no option/.test(error.message) ? unsuited : error;
      }
    },
  };
}

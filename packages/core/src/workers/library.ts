/** Every function that a worker can be asked to run, by its exported name. */

import * as bayes from "../bayes/index.js";
import * as conformal from "../conformal/index.js";
import * as credal from "../credal/index.js";
import * as dempster from "../dempster/index.js";
import * as density from "../density/index.js";
import * as main from "../index.js";
import * as learners from "../learners/index.js";
import * as metrics from "../metrics/index.js";
import * as networks from "../networks/index.js";
import * as regions from "../regions/index.js";
import { invalidInput } from "../runtime/errors.js";
import { show, suggest } from "../runtime/wording.js";

export type Library = Omit<typeof main, "LeewayError"> &
  typeof bayes &
  typeof conformal &
  typeof credal &
  typeof dempster &
  typeof density &
  typeof learners &
  typeof metrics &
  typeof networks &
  typeof regions;

export type AnyFunction = (...args: never[]) => unknown;
export type ArgumentsOf<F> = F extends (...args: infer Arguments) => unknown ? Arguments : never;
export type ResultOf<F> = F extends (...args: never[]) => infer Result ? Awaited<Result> : never;

export function libraryFunction(name: string): AnyFunction {
  const entries = [main, bayes, conformal, credal, dempster, density, learners, metrics, networks, regions];
  const found: unknown = entries.map((entry) => Object.hasOwn(entry, name) && Reflect.get(entry, name)).find(Boolean);
  if (typeof found === "function") return found as AnyFunction;
  throw invalidInput(`leeway has no function ${show(name)}. ${suggest(name, entries.flatMap(Object.keys))}`);
}

/** What a learner made by {@link builtIn} carries, so that a worker can make the same one. */
export interface Recipe {
  readonly builtIn: { readonly name: string; readonly args: readonly unknown[] };
}

/**
 * The learner that the named factory makes, in a form that can be sent to a worker. It also works directly.
 * @example
 * await pool.run("fitIntervals", rows, { target: "price", method: "cv-plus", learner: builtIn("ridge", { penalty: 1 }) });
 */
export function builtIn<Name extends keyof Library>(
  name: Name,
  ...args: ArgumentsOf<Library[Name]>
): ResultOf<Library[Name]> & Recipe {
  const learner = libraryFunction(name)(...(args as never[]));
  if (typeof Reflect.get(Object(learner), "fit") !== "function") throw invalidInput(`${name} does not make a learner.`);
  return Object.assign(learner as object, { builtIn: { name, args } }) as never;
}

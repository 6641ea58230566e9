/** Every function that a worker can be asked to run, by its exported name. */

import { invalidInput } from "../runtime/errors.js";
import { show, suggest } from "../runtime/wording.js";
import * as functions from "./functions.js";

export type Library = Omit<typeof functions, "LeewayError" | "provideModule">;

export type AnyFunction = (...args: never[]) => unknown;
export type ArgumentsOf<F> = F extends (...args: infer Arguments) => unknown ? Arguments : never;
export type ResultOf<F> = F extends (...args: never[]) => infer Result ? Awaited<Result> : never;

export function libraryFunction(name: string): AnyFunction {
  const found: unknown = Object.hasOwn(functions, name) && Reflect.get(functions, name);
  if (typeof found === "function") return found as AnyFunction;
  throw invalidInput(`leeway has no function ${show(name)}. ${suggest(name, Object.keys(functions))}`);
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

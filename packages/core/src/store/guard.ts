/**
 * A file can be altered and given a matching checksum, and its state then breaks what the code takes for granted.
 * Loaded objects, and the objects that they hand out, report any such failure as `corrupt-model`.
 */

import { LeewayError } from "../runtime/errors.js";
import { STATE } from "../runtime/fitted.js";
import { isObject } from "../runtime/options.js";

type Method = (this: object, ...args: unknown[]) => unknown;

/** For each prototype, the one that guards it. A guarding one stands for itself. */
const guarding = /* @__PURE__ */ new WeakMap<object, object>();

/** Guards an instance of a class in place, or those that are the fields of a result or the items of a list. */
export function guard<T>(value: T, depth = 2): T {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) {
    // Long lists of numbers or of sets are passed over at a glance.
    if (depth > 0 && isObject(value[0])) for (const part of value) guard(part, depth - 1);
    return value;
  }
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) {
    if (depth > 0) for (const name in value) guard(value[name], depth - 1);
  } else if (prototype && !(Symbol.toStringTag in value) && !(value instanceof Date)) {
    Reflect.setPrototypeOf(value, guarding.get(prototype) ?? guardPrototype(prototype));
  }
  return value;
}

function guardPrototype(prototype: object): object {
  const guarded = Object.create(prototype);
  for (let from = prototype; from && from !== Object.prototype; from = Object.getPrototypeOf(from)) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(from))) {
      // Whatever the state holds was guarded as it was loaded, and every method reads it.
      if (name === "constructor" || name === "state" || Object.hasOwn(guarded, name)) continue;
      if (member.get) member.get = guardMethod(member.get);
      else if (typeof member.value === "function") member.value = guardMethod(member.value);
      Object.defineProperty(guarded, name, member);
    }
  }
  guarding.set(prototype, guarded).set(guarded, guarded);
  return guarded;
}

function guardMethod(method: Method): Method {
  return function (...args) {
    try {
      return guard(method.apply(this, args));
    } catch (cause) {
      if (!isFromBadState(cause, args)) throw cause;
      const advice = "Its file was most likely altered, so restore it or fit the model again.";
      throw new LeewayError("corrupt-model", `The loaded model cannot answer. ${advice}`, { cause });
    }
  };
}

function isFromBadState(error: unknown, args: readonly unknown[]): boolean {
  if (error instanceof LeewayError) {
    // A module could not read what it was given. A trap inside the module may instead be a lack of memory.
    return error.code === "internal" || (error.code === "trap" && error.cause instanceof TypeError);
  }
  // What the caller's own code throws must reach the caller as it is.
  return (error instanceof TypeError || error instanceof RangeError) && !args.some((argument) => holdsCode(argument));
}

/** Whether an argument is a function or an instance of a class that is not ours, or has such a field. */
function holdsCode(value: unknown, depth = 2): boolean {
  if (!isObject(value) || STATE in value) return typeof value === "function";
  const prototype = Object.getPrototypeOf(value);
  if (prototype && prototype !== Object.prototype) return !guarding.has(prototype);
  return depth > 0 && Object.values(value).some((field) => holdsCode(field, depth - 1));
}

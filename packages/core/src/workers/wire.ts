/** Turns arguments and results into values that survive a structured clone, and back. */

import { withWarnings } from "../conformal/sets.js";
import { type ErrorCode, LeewayError } from "../runtime/errors.js";
import { type Fitted, STATE } from "../runtime/fitted.js";
import { load, save } from "../store/format.js";
import { builtIn, type Recipe } from "./library.js";

/**
 * What a clone would lose travels as a Map with the one key `"leeway"`. Users' data has no Maps, so no column
 * name can be mistaken for it.
 */
function tag(kind: "fitted" | "learner" | "sets", content: unknown): Map<string, unknown> {
  return new Map([["leeway", [kind, content]]]);
}

/** Changes the entries of an array or plain object, and copies it only if one changes; tables are left as they are. */
function mapEntries(container: object, change: (value: object, key: string) => unknown): object {
  let copy: object | undefined;
  for (const key of Object.keys(container)) {
    const value: unknown = Reflect.get(container, key);
    if (value === null || (typeof value !== "object" && typeof value !== "function")) continue;
    const changed = change(value, key);
    if (changed === value) continue;
    copy ??= Array.isArray(container) ? [...container] : { ...container };
    Object.defineProperty(copy, key, { value: changed });
  }
  return copy ?? container;
}

function isData(value: object): boolean {
  return ArrayBuffer.isView(value) || value instanceof Date;
}

export function pack(value: unknown, name: string): unknown {
  if (value === null || (typeof value !== "object" && typeof value !== "function") || isData(value)) return value;
  if (STATE in value) return tag("fitted", save(value as unknown as Fitted));
  if ("builtIn" in value && typeof Reflect.get(value, "fit") === "function")
    return tag("learner", pack((value as Recipe).builtIn, name));
  if (Array.isArray(value) && "warnings" in value) return tag("sets", [[...value], value.warnings]);
  if (Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value))) {
    return mapEntries(value, (entry, key) => pack(entry, `${name}.${key}`));
  }
  const advice = name.endsWith(".fit")
    ? "Name a built-in learner with builtIn()."
    : "Only data and fitted objects can.";
  throw new LeewayError("unsupported", `${name} is code, which cannot pass between workers. ${advice}`);
}

export function unpack(value: unknown): unknown {
  if (value === null || typeof value !== "object" || isData(value)) return value;
  if (!(value instanceof Map)) return mapEntries(value, unpack);
  const [kind, content] = value.get("leeway");
  if (kind === "fitted") return load(content);
  if (kind === "sets") return withWarnings(content[0], content[1]);
  const { name, args } = unpack(content) as Recipe["builtIn"];
  return builtIn(name as never, ...(args as never));
}

/** An error as data, because a cloned one loses its class and code. */
export interface PackedError {
  readonly code: ErrorCode;
  readonly message: string;
}

export function packError(error: unknown): PackedError {
  if (error instanceof LeewayError) return { code: error.code, message: error.message };
  return { code: "internal", message: `A worker failed: ${String(error)}` };
}

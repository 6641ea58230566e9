/** Converts fitted state to and from JSON plus a list of typed arrays. docs/saved-models.md has the format. */

import { damaged, LeewayError } from "../runtime/errors.js";
import { type FittedClass, STATE } from "../runtime/fitted.js";
import { isObject } from "../runtime/options.js";
import { guard } from "./guard.js";

const ARRAY_TYPES = {
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  i32: Int32Array,
  f32: Float32Array,
  f64: Float64Array,
};
type ArrayType = keyof typeof ARRAY_TYPES;

export interface Manifest {
  /** Each typed array's type and length in bytes, in the order they are stored. */
  readonly arrays: [type: ArrayType, bytes: number][];
  /** Fitted objects, each after those it refers to; the last is the one that was saved. */
  readonly objects: [kind: string, state: unknown][];
}

/** Objects that occur more than once are stored once. */
export function flatten(root: object): { manifest: Manifest; buffers: Uint8Array[] } {
  const manifest: Manifest = { arrays: [], objects: [] };
  const buffers: Uint8Array[] = [];
  const references = new Map<object, object>();

  function encode(value: unknown, path: string): unknown {
    if (value === undefined) return { $: "undefined" };
    if (Object.is(value, -0)) return { $: "number", value: "-0" };
    if (typeof value === "number") return Number.isFinite(value) ? value : { $: "number", value: String(value) };
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (Array.isArray(value)) return value.map((item) => encode(item, path));
    if (typeof value === "object" && (ArrayBuffer.isView(value) || STATE in value)) {
      if (!references.has(value)) references.set(value, store(value, path));
      return references.get(value);
    }
    if (!isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) throw notSaveable(path);
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    const entries = fields.map(([name, field]) => [name, encode(field, `${path}.${name}`)]);
    return Object.hasOwn(value, "$") ? { $: "entries", value: entries } : Object.fromEntries(entries);
  }

  function store(value: ArrayBufferView | { [STATE]: unknown }, path: string): object {
    if (!ArrayBuffer.isView(value)) {
      const state = encode(value[STATE], path);
      return { $: "object", value: manifest.objects.push([(value.constructor as FittedClass).kind, state]) - 1 };
    }
    const type = (Object.keys(ARRAY_TYPES) as ArrayType[]).find((name) => value instanceof ARRAY_TYPES[name]);
    if (!type) throw notSaveable(path);
    buffers.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return { $: "array", value: manifest.arrays.push([type, value.byteLength]) - 1 };
  }

  encode(root, "model");
  return { manifest, buffers };
}

function notSaveable(path: string): LeewayError {
  const advice = "Use a built-in learner, or calibrate your own model's outputs and save that calibration.";
  return new LeewayError("not-saveable", `${path} is your own code, and saved models hold only data. ${advice}`);
}

/** The inverse of {@link flatten}. `data` holds the buffers end to end. */
export function restore(manifest: Manifest, data: Uint8Array, classOf: (kind: string) => FittedClass): unknown {
  let offset = 0;
  const arrays = manifest.arrays.map(([type, bytes]) => {
    const fits = Number.isInteger(bytes) && bytes >= 0 && offset + bytes <= data.length;
    if (!fits || !Object.hasOwn(ARRAY_TYPES, type)) throw damaged("an array does not match its description");
    offset += bytes;
    return new ARRAY_TYPES[type](new Uint8Array(data.subarray(offset - bytes, offset)).buffer);
  });
  const objects: unknown[] = [];

  function decode(json: unknown): unknown {
    if (Array.isArray(json)) return json.map(decode);
    if (!isObject(json)) return json;
    const { $: tag, value } = json;
    if (tag === "undefined") return undefined;
    if (tag === "number") return Number(value);
    if (tag === undefined || tag === "entries") {
      const entries = tag ? (value as [string, unknown][]) : Object.entries(json);
      return Object.fromEntries(entries.map(([name, field]) => [name, decode(field)]));
    }
    const target = Number.isInteger(value) && (tag === "array" ? arrays : objects)[value as number];
    if (!target) throw damaged("it refers to a part that is not there");
    return target;
  }

  for (const [kind, state] of manifest.objects) objects.push(guard(new (classOf(kind))(decode(state) as never)));
  if (objects.length === 0) throw damaged("it is empty");
  return objects.at(-1);
}

/** From a module's embedded text to compiled code, once for each module. */

import { inflateSync } from "fflate/browser";
import { LeewayError } from "./errors.js";

const modules = /* @__PURE__ */ new Map<string, WebAssembly.Module>();

const provided = /* @__PURE__ */ new Map<string, string | WebAssembly.Module>();

/** Takes the place of a module's embedded text: compiled code, or the same text from elsewhere. */
export function provideModule(name: string, source: string | WebAssembly.Module): void {
  provided.set(name, source);
}

/** `embedded` holds the module's deflated bytes, in base64. */
export function compile(name: string, embedded: string): WebAssembly.Module {
  const base64 = provided.get(name) ?? embedded;
  if (typeof base64 !== "string") return base64;
  try {
    const module = modules.get(name) ?? new WebAssembly.Module(unpack(base64) as Uint8Array<ArrayBuffer>);
    modules.set(name, module);
    return module;
  } catch (cause) {
    const needs = "It needs WebAssembly with SIMD and, under a content security policy, 'wasm-unsafe-eval'.";
    throw new LeewayError("unsupported", `This host cannot compile leeway's "${name}" module. ${needs}`, { cause });
  }
}

function unpack(base64: string): Uint8Array {
  // Node's own routines are several times faster, and asking for them this way hides them from bundlers.
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.inflateRawSync(globalThis.Buffer.from(base64, "base64"));
  const characters = atob(base64);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return inflateSync(bytes);
}

// Packs modules for embedding, with the packer built from crates/packing. runtime/unpack.ts undoes it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { commonCode } from "./common-code.mjs";
import { PACKING } from "./wasm-modules.mjs";

/** The module with no base. Every other is packed after it, so it must stay small. */
export const FIRST = "conformal";
/** What the others have in common. It follows the first, and is the base of all that BASES does not name. */
const COMMON = "common";
/** Modules that repeat much of another's crate. A bundle that holds one also holds its base. */
const BASES = new Map([
  ["bayes", "linear"],
  ["robust", "linear"],
  ["transport", "neural"],
]);

function word(value) {
  return Buffer.from(Int32Array.of(value).buffer);
}

/** The base64 text of each `{ bytes, base }`, where `base` is the index of an earlier entry, or -1. */
export function pack(entries) {
  const packer = new WebAssembly.Module(readFileSync(join(PACKING, "packer.wasm")));
  const { exports } = new WebAssembly.Instance(packer);
  const input = Buffer.concat(entries.flatMap(({ bytes, base }) => [word(base), word(bytes.length), bytes]));
  const address = exports.resize(input.length);
  new Uint8Array(exports.memory.buffer).set(input, address);
  const length = exports.pack();
  let output = Buffer.from(exports.memory.buffer, exports.address(), length);
  return entries.map(() => {
    const stream = output.subarray(4, 4 + output.readUInt32LE());
    output = output.subarray(4 + stream.length);
    return stream.toString("base64");
  });
}

/** The `base` of what was packed without one. */
export function unpackerText() {
  return readFileSync(join(PACKING, "unpacker.wasm"), "base64");
}

/** Takes a map from name to bytes, and gives `{ name, text, base }` for each and for the common code, bases first. */
export function packModules(modules) {
  const leaders = [...modules.keys()].filter((name) => name !== FIRST && !BASES.has(name));
  const familyOf = (leader) => [leader, ...[...BASES.keys()].filter((name) => BASES.get(name) === leader)];
  const families = leaders.map((leader) => Buffer.concat(familyOf(leader).map((name) => modules.get(name))));
  const withBase = (base) => (name) => ({ name, base: BASES.get(name) ?? base, bytes: modules.get(name) });
  const entries = [
    { name: FIRST, bytes: modules.get(FIRST) },
    { name: COMMON, base: FIRST, bytes: commonCode(families, modules.get(FIRST)) },
    ...leaders.flatMap(familyOf).map(withBase(COMMON)),
  ];
  const texts = pack(
    entries.map(({ bytes, base }) => ({ bytes, base: entries.findIndex(({ name }) => name === base) })),
  );
  return entries.map(({ name, base }, i) => ({ name, base, text: texts[i] }));
}

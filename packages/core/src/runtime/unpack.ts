/** From the text that a bundle embeds to a module's bytes. `crates/packing` defines the format. */

/** A module as `scripts/pack-modules.mjs` writes it. */
export interface Packed {
  /** The packed bytes, in base64. */
  readonly text: string;
  /** What it was packed after, or else the unpacker itself, in base64. */
  readonly base: Packed | string;
}

interface Exports {
  readonly memory: WebAssembly.Memory;
  resize(length: number): number;
  unpack(): number;
  address(): number;
}

/** An unpacker that has been through a module and its bases. */
interface Unpacked {
  readonly unpacker: WebAssembly.Module;
  readonly memory: ArrayBuffer;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

const PAGE_BYTES = 65536;

/** Bases are kept, at a few megabytes each, since several modules follow each one. */
const bases = /* @__PURE__ */ new WeakMap<Packed, Unpacked>();

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

function start(base: Packed | string): { unpacker: WebAssembly.Module; memory?: ArrayBuffer } {
  if (typeof base === "string") return { unpacker: new WebAssembly.Module(fromBase64(base)) };
  const unpacked = run(base);
  bases.set(base, unpacked);
  return unpacked;
}

function run(packed: Packed): Unpacked {
  const known = bases.get(packed);
  if (known) return known;
  const { unpacker, memory: before } = start(packed.base);
  const { memory, resize, unpack, address } = new WebAssembly.Instance(unpacker).exports as unknown as Exports;
  if (before) {
    memory.grow((before.byteLength - memory.buffer.byteLength) / PAGE_BYTES);
    new Uint8Array(memory.buffer).set(new Uint8Array(before));
  }
  const stream = fromBase64(packed.text);
  const input = resize(stream.length);
  new Uint8Array(memory.buffer).set(stream, input);
  const length = unpack();
  return { unpacker, memory: memory.buffer, bytes: new Uint8Array(memory.buffer, address(), length) };
}

export function unpack(packed: Packed): Uint8Array<ArrayBuffer> {
  const unpacked = run(packed);
  // The first module is every other's base, and often needed before them.
  if (typeof packed.base === "string") bases.set(packed, unpacked);
  return unpacked.bytes;
}

/** Made by scripts/embed-worker.mjs. */
declare module "virtual:worker" {
  /** worker-main.ts as one script, which a browser bundle holds packed. */
  export const script: string | import("../runtime/unpack.js").Packed;
  /** Every WebAssembly module's source, by name. */
  export const modules: Record<string, import("../runtime/compile.js").ModuleSource>;
}

/** Made by scripts/embed-worker.mjs. */
declare module "virtual:worker" {
  /** worker-main.ts as one script. */
  export const source: string;
  /** Every WebAssembly module's source, by name. */
  export const modules: Record<string, import("../runtime/compile.js").ModuleSource>;
}

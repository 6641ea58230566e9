/** leeway's work off the main thread, and spread over several. */

export { builtIn } from "./library.js";
export { createPool } from "./pool.js";
export type { JobOptions, Runner } from "./runner.js";

/** The jobs of `leeway/workers` on BullMQ and Redis, for work that outgrows one machine. Node only. */

export { connectQueue } from "./client.js";
export type { QueueOptions } from "./redis.js";
export { type QueueWorkerOptions, serveQueue } from "./worker.js";

import { LeewayError } from "../runtime/errors.js";
import { integer, readOptions } from "../runtime/options.js";
import { type Executor, Runner } from "../workers/runner.js";
import type { Outcome } from "../workers/task.js";
import { connect, fromText, type QueueOptions, queueChecks, toText } from "./redis.js";

/** Results that their client never collected are dropped after this long. */
const KEPT = { age: 3600 };

/**
 * The calls of a pool, carried out by whichever workers serve the queue; jobs wait until there is one. A job is
 * divided into at most `parts` tasks (8 by default). Call `close` when done.
 * @example
 * const queue = await connectQueue({ redis: "redis://localhost:6379" });
 * const evaluation = await queue.run("evaluate", rows, { target: "price" });
 */
export async function connectQueue(options: QueueOptions & { parts?: number }): Promise<Runner> {
  const { redis, name, parts } = readOptions("connectQueue", options, {
    ...queueChecks(),
    parts: integer({ min: 1 }, 8),
  });
  const { bullmq, connection } = await connect(redis, name);
  const queue = new bullmq.Queue<string, string>(name, { connection });
  const events = new bullmq.QueueEvents(name, { connection }).setMaxListeners(0);
  queue.setMaxListeners(0);
  await events.waitUntilReady();
  const listeners = new Map<string, (share: number) => void>();
  events.on("progress", ({ jobId, data }) => listeners.get(jobId)?.(Number(data)));
  const closing = new AbortController();

  const execute: Executor["execute"] = async (task, onProgress, jobSignal) => {
    const signal = AbortSignal.any([jobSignal, closing.signal]);
    signal.throwIfAborted();
    const jobId = crypto.randomUUID();
    const job = await queue.add("task", toText(task), {
      jobId,
      attempts: 2,
      removeOnComplete: KEPT,
      removeOnFail: KEPT,
    });
    listeners.set(jobId, onProgress);
    try {
      const result = await new Promise<string>((resolve, reject) => {
        if (signal.aborted) reject(signal.reason);
        signal.addEventListener("abort", () => reject(signal.reason));
        job.waitUntilFinished(events).then(resolve, (cause) => {
          reject(new LeewayError("trap", `The queue's workers could not finish a task: ${cause.message}`, { cause }));
        });
      });
      return fromText<Outcome>(result);
    } finally {
      listeners.delete(jobId);
      // A task that a worker holds cannot be removed; it runs to its end and its result expires.
      await job.remove().catch(() => undefined);
    }
  };

  async function close(): Promise<void> {
    closing.abort(new LeewayError("cancelled", "The queue's connection is closed."));
    await events.close();
    await queue.close();
    connection.disconnect();
  }

  return new Runner({ parts, execute, close });
}

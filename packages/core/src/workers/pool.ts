import { LeewayError } from "../runtime/errors.js";
import { integer, readOptions } from "../runtime/options.js";
import { type Executor, Runner } from "./runner.js";
import type { Outcome, Task } from "./task.js";
import { Thread } from "./thread.js";

/** Threads start when there is work for them, and a dead one's place goes to a new one. */
export class Threads implements Executor {
  readonly parts: number;
  readonly #idle: Thread[] = [];
  /** Tasks that wait for a place, first come first served. */
  readonly #waiting = new Set<() => void>();
  /** How to end each task that is waiting or running. */
  readonly #cancellers = new Set<(reason: unknown) => void>();
  #running = 0;
  #closed?: LeewayError;

  constructor(size: number) {
    this.parts = size;
  }

  execute(task: Task, onProgress: (share: number) => void, signal: AbortSignal): Promise<Outcome> {
    if (this.#closed || signal.aborted) return Promise.reject(this.#closed ?? signal.reason);
    return new Promise((resolve, reject) => {
      let thread: Thread | undefined;
      const onAbort = (): void => cancel(signal.reason);
      const forget = (): void => {
        this.#waiting.delete(start);
        this.#cancellers.delete(cancel);
        signal.removeEventListener("abort", onAbort);
      };
      const cancel = (reason: unknown): void => {
        forget();
        thread?.stop(reason);
        reject(reason);
      };
      const run = async (): Promise<Outcome> => {
        this.#running++;
        try {
          do thread = this.#idle.pop() ?? new Thread();
          while (!thread.isAlive);
          return await thread.execute(task, onProgress);
        } finally {
          forget();
          this.#running--;
          if (thread?.isAlive) this.#idle.push(thread);
          this.#startNext();
        }
      };
      const start = (): void => void run().then(resolve, reject);
      signal.addEventListener("abort", onAbort);
      this.#cancellers.add(cancel);
      this.#waiting.add(start);
      this.#startNext();
    });
  }

  #startNext(): void {
    const [start] = this.#waiting;
    if (!start || this.#running >= this.parts) return;
    this.#waiting.delete(start);
    start();
  }

  async close(): Promise<void> {
    this.#closed ??= new LeewayError("cancelled", "The pool is closed.");
    for (const cancel of this.#cancellers) cancel(this.#closed);
    for (const thread of this.#idle.splice(0)) thread.stop(this.#closed);
  }
}

export function coreCount(): number {
  return (
    globalThis.process?.getBuiltinModule?.("node:os").availableParallelism() ??
    globalThis.navigator?.hardwareConcurrency ??
    1
  );
}

/**
 * A pool of threads, by default one for each core, in Node or a browser. An idle pool lets Node exit.
 * @example
 * const pool = createPool({ workers: 2 });
 * const model = await pool.run("fitIntervals", rows, { target: "price" });
 */
export function createPool(options?: { workers?: number }): Runner {
  const { workers } = readOptions("createPool", options, { workers: integer({ min: 1, max: 1024 }, coreCount()) });
  return new Runner(new Threads(workers));
}

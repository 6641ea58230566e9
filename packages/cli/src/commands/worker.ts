import { once } from "node:events";
import type { Command } from "commander";
import { parseNumber } from "../flags.js";
import { checkJobs } from "../jobs.js";
import type { Terminal } from "../terminal.js";

export function addWorker(program: Command, terminal: Terminal): void {
  program
    .command("worker")
    .description("carry out the work that other commands send with --redis")
    .requiredOption("--redis <url>", "the Redis server, such as redis://localhost:6379")
    .option("--jobs <n>", "how many tasks to run at once (default: one for each core)", parseNumber)
    .option("--takeover-seconds <n>", "how soon others take over if this process dies (default: 30)", parseNumber)
    .action(async ({ jobs, ...options }: { redis: string; jobs?: number; takeoverSeconds?: number }) => {
      checkJobs(jobs);
      const { serveQueue } = await import("leeway/queue");
      const worker = await serveQueue({ ...options, workers: jobs });
      terminal.stderr.write("Waiting for work. Interrupt once to stop after the present tasks.\n");
      await Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
      await worker.close();
    });
}

/** Where a command's work runs: on this thread, on several, or on a queue's workers. */

import { type Command, Option } from "commander";
import { LeewayError } from "leeway";
import type { Runner } from "leeway/workers";
import { parseNumber } from "./flags.js";

export interface JobFlags {
  jobs?: number;
  redis?: string;
}

export function addJobFlags(command: Command): Command {
  return command
    .option("--jobs <n>", "how many threads to use; with --redis, how many tasks to divide the work into", parseNumber)
    .addOption(new Option("--redis <url>", "leave the work to the `leeway worker` processes of this Redis server"));
}

export function checkJobs(jobs: number | undefined): void {
  if (jobs === undefined || (Number.isInteger(jobs) && jobs >= 1 && jobs <= 1024)) return;
  throw new LeewayError("invalid-option", `--jobs must be a whole number from 1 to 1024, but is ${jobs}.`);
}

async function openRunner({ jobs, redis }: JobFlags): Promise<Runner | undefined> {
  checkJobs(jobs);
  if (redis !== undefined) return (await import("leeway/queue")).connectQueue({ redis, parts: jobs });
  return jobs && jobs > 1 ? (await import("leeway/workers")).createPool({ workers: jobs }) : undefined;
}

/** `work` gets no runner if it is to run on this thread. */
export async function withRunner<Result>(flags: JobFlags, work: (runner?: Runner) => Promise<Result>): Promise<Result> {
  const runner = await openRunner(flags);
  try {
    return await work(runner);
  } finally {
    await runner?.close();
  }
}

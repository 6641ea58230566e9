#!/usr/bin/env node
import { run } from "./program.js";
import { processTerminal } from "./terminal.js";

// A reader such as `head` may close the pipe early; that is not a failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit(0);
});

process.exitCode = await run(process.argv.slice(2), processTerminal());

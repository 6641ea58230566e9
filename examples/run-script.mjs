// Lets a worked application be both imported and run.

import { fileURLToPath } from "node:url";

/** Calls `main` with the command line's arguments, if the module at `url` is the script that Node started. */
export async function runScript(url, main) {
  if (process.argv[1] !== fileURLToPath(url)) return;
  try {
    await main(...process.argv.slice(2));
  } catch (error) {
    console.error(error.message);
    process.exitCode = 2;
  }
}

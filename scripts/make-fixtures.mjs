/**
 * Adds a fixture for each saved kind that has none, by recording what the tests fit and ask.
 *
 *   npm run fixtures -- [--replace NAME,…] [VITEST ARGUMENTS…]
 */

import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FOLDER, kindsIn, readFixtures } from "../test/fixtures/fixtures.mjs";

const ENDINGS = ["leeway", "json"];

function vitest(args, options) {
  const command = ["node_modules/vitest/vitest.mjs", "run", ...args];
  return spawnSync(process.execPath, command, { cwd: new URL("..", import.meta.url), ...options }).status === 0;
}

const isComplete = (stdio) => vitest(["test/fixtures", "-t", "for every kind"], { stdio });

/** The cheapest recording of each kind. The dearest come first, since they often hold other kinds too. */
function cheapest(folder) {
  const found = readdirSync(folder).flatMap((file) => {
    const [, name, kind, cost] = file.match(/^((.*)~(\d+))\.json$/) ?? [];
    return name ? [{ path: join(folder, name), kind, cost: Number(cost) }] : [];
  });
  found.sort((a, b) => b.cost - a.cost);
  return found.filter(({ kind }, at) => found.findLastIndex((other) => other.kind === kind) === at);
}

function addFrom(tests) {
  const folder = mkdtempSync(join(tmpdir(), "leeway-fixtures-"));
  vitest(["--config", "test/fixtures/record.config.ts", "--reporter", "dot", ...tests], {
    stdio: "inherit",
    env: { ...process.env, LEEWAY_CANDIDATES: folder },
  });
  const covered = new Set(readFixtures().flatMap(({ kinds }) => kinds));
  for (const { path, kind } of cheapest(folder)) {
    if (covered.has(kind)) continue;
    for (const ending of ENDINGS) copyFileSync(`${path}.${ending}`, new URL(`${kind}.${ending}`, FOLDER));
    for (const held of kindsIn(readFileSync(`${path}.leeway`))) covered.add(held);
    console.log(`Added ${kind}`);
  }
  rmSync(folder, { recursive: true });
}

const given = process.argv.slice(2);
if (given[0] === "--replace") {
  for (const name of given.splice(0, 2)[1].split(",")) {
    for (const ending of ENDINGS) rmSync(new URL(`${name}.${ending}`, FOLDER));
  }
}
// The tests of saving are few and reach most kinds, so all the tests are run only if they leave some out.
for (const tests of given.length > 0 ? [given] : [["-t", "save|load"], []]) {
  if (isComplete("ignore")) process.exit(0);
  addFrom(tests);
}
process.exit(isComplete("inherit") ? 0 : 1);

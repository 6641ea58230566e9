/** The queue against a real redis-server on loopback, with worker processes started from dist/. */

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { evaluate } from "leeway";
import { connectQueue } from "leeway/queue";
import { builtIn } from "leeway/workers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { drawRows } from "./support/check-contract.js";
import { leeway } from "./support/cli.js";
import { drawRegressionRow } from "./support/tables.js";

const hasRedis = !spawnSync("redis-server", ["--version"]).error;
if (!hasRedis) console.warn("Skipped the queue tests, because redis-server is not installed.");

const folder = mkdtempSync(join(tmpdir(), "leeway-queue-"));
const [data, rows] = [join(folder, "data.json"), drawRows({ draw: drawRegressionRow }, 600, 1)];
writeFileSync(data, JSON.stringify(rows));
afterAll(() => rmSync(folder, { recursive: true }));

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Checks that `fit`, `evaluate` and `predict` give the same bytes with these flags as without. */
async function expectSameAsLocal(flags: string[]) {
  const outputs = async (name: string, extra: string[]) => {
    const [model, training] = [
      join(folder, name),
      [data, "--target", "y", "--method", "cv-plus", "--learner", "ridge", ...extra],
    ];
    expect(await leeway(["fit", ...training, "--out", model])).toMatchObject({ code: 0 });
    const printed = [
      await leeway(["evaluate", ...training, "--json"]),
      await leeway(["predict", model, data, ...extra]),
    ];
    return [readFileSync(model, "base64"), ...printed];
  };
  expect(await outputs("elsewhere", flags)).toEqual(await outputs("local", []));
}

it("gives the same results with --jobs", () => expectSameAsLocal(["--jobs", "2"]));

it("says at once that Redis cannot be reached, without the password", async () => {
  const redis = `redis://:secret@127.0.0.1:${await freePort()}`;
  const { code, stderr } = await leeway(["evaluate", data, "--target", "y", "--redis", redis]);
  expect([code, stderr.includes("secret")]).toEqual([2, false]);
  expect(stderr).toMatch(/Cannot use Redis at 127\.0\.0\.1/);
});

describe.skipIf(!hasRedis)("with Redis and two worker processes", () => {
  const children = [];
  let redis: string;

  async function start(command: string, args: string[], ready: string) {
    const child = spawn(command, args);
    children.push(child);
    await new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr])
        stream.on("data", (text) => text.includes(ready) && resolve(child));
      child.on("exit", (code) => reject(new Error(`${command} ended with code ${code}`)));
    });
  }

  beforeAll(async () => {
    const port = await freePort();
    redis = `redis://127.0.0.1:${port}`;
    await start(
      "redis-server",
      ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--dir", folder],
      "Ready to accept",
    );
    const worker = ["dist/cli.js", "worker", "--redis", redis, "--jobs", "1", "--takeover-seconds", "4"];
    await Promise.all([1, 2].map(() => start(process.execPath, worker, "Waiting for work")));
  });
  afterAll(() => {
    for (const child of children) child.kill("SIGKILL");
  });

  it("gives the same results with --redis", () => expectSameAsLocal(["--redis", redis]));

  it("gives the local result although a worker is killed in mid-job", async () => {
    const queue = await connectQueue({ redis });
    const options = { target: "y", method: "split", folds: 4, learner: builtIn("gradientBoosting", { trees: 4000 }) };
    const active = () => Number(spawnSync("redis-cli", ["-u", redis, "llen", "bull:leeway:active"]).stdout);
    const onProgress = () => !children[1].killed && active() === 2 && children[1].kill("SIGKILL");
    const result = await queue.run("evaluate", rows, { ...options, onProgress });
    expect(children[1].killed).toBe(true);
    expect(result).toEqual(evaluate(rows, options));
    await expect(queue.run("evaluate", rows, { target: "z" })).rejects.toMatchObject({ code: "invalid-input" });
    await queue.close();
  });
});

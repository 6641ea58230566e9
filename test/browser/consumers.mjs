// The installed package under each bundler, with no settings of leeway's own, and under workerd.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import * as vite from "vite";
import webpack from "webpack";
import workerd from "workerd";
import { LOOPBACK, PATIENCE, serveFolder, visit } from "./chromium.mjs";

function serveBundle(root, out) {
  cpSync(join(root, "index.html"), join(out, "index.html"));
  return serveFolder(out);
}

async function withEsbuild(root, out, main, settings) {
  const entryPoints = { main: join(root, main) };
  await esbuild.build({ entryPoints, outdir: out, bundle: true, minify: true, format: "esm", ...settings });
  return serveBundle(root, out);
}

/** Each returns a running server. */
const BUNDLERS = {
  "vite-dev": async (root) => (await vite.createServer({ root, logLevel: "warn", server: LOOPBACK })).listen(),
  async "vite-build"(root, out) {
    await vite.build({ root, logLevel: "error", build: { outDir: out } });
    return serveFolder(out);
  },
  async webpack(root, out) {
    const settings = { mode: "production", context: root, entry: "./main.js", output: { path: out } };
    // Minifying takes most of a minute, and the other bundlers show that it does no harm.
    const stats = await promisify(webpack)({ ...settings, performance: false, optimization: { minimize: false } });
    assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString("errors-warnings"));
    return serveBundle(root, out);
  },
  esbuild: (root, out) => withEsbuild(root, out, "main.js"),
};

function readReport(browser, server) {
  return visit(browser, server, async (page) => (await page.waitForFunction(() => globalThis.report)).jsonValue());
}

function reportInNode(root) {
  const script = 'await import("./main.js"); console.log(JSON.stringify(await globalThis.report));';
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "--eval", script], { cwd: root }));
}

/** Bundles as Wrangler does, with .wasm imports left as files. `workerd test` opens no socket. */
async function resultInWorkerd(root, name, conditions) {
  const outdir = join(root, name);
  const entryPoints = { main: join(root, "workerd.js") };
  await esbuild.build({ entryPoints, outdir, conditions, bundle: true, format: "esm", loader: { ".wasm": "copy" } });
  const modules = readdirSync(outdir)
    .filter((file) => file.endsWith(".wasm"))
    .map((file) => `(name = "${file}", wasm = embed "${file}")`);
  modules.unshift('(name = "main.js", esModule = embed "main.js")');
  writeFileSync(
    join(outdir, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
     const config :Workerd.Config = (
       services = [(name = "main", worker = (modules = [${modules}], compatibilityDate = "2025-01-01"))]
     );`,
  );
  const options = { cwd: outdir, encoding: "utf8", timeout: PATIENCE };
  const { stdout, stderr, status } = spawnSync(workerd.default, ["test", "config.capnp"], options);
  assert.equal(status, 0, stderr);
  return /<result>(.*)<\/result>/.exec(stdout + stderr)?.[1];
}

export async function checkConsumers(browser, root) {
  cpSync(join(import.meta.dirname, "app"), root, { recursive: true });
  const expected = reportInNode(root);
  assert.equal(expected.inWorkers, expected.direct);
  assert.equal(expected.errorCode, "invalid-option");
  assert.match(expected.picture, /^<svg/);
  const { lower, upper } = JSON.parse(expected.direct).intervals;
  assert.ok(lower[19] < upper[19]);

  for (const [name, start] of Object.entries(BUNDLERS)) {
    assert.deepEqual(await readReport(browser, await start(root, join(root, name))), expected);
    console.log(`${name}: the page and its workers give Node's numbers`);
  }

  const slim = { conditions: ["leeway-slim"], loader: { ".wasm": "file" } };
  assert.deepEqual(await readReport(browser, await withEsbuild(root, join(root, "slim"), "slim.js", slim)), {
    before: "unsupported",
    direct: 3,
    inWorker: 3,
  });
  console.log("leeway-slim: a provided module serves the page and its worker");

  assert.equal(await resultInWorkerd(root, "workerd", ["workerd", "worker"]), expected.direct);
  assert.equal(await resultInWorkerd(root, "workerd-embedded", []), "unsupported");
  console.log("workerd: gives Node's numbers");
}

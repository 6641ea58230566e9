// Headless Chromium, and pages served to it on loopback.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { preview } from "vite";

/** Nothing waits for a fixed time, so this only bounds a hang, and can allow for a very slow machine. */
export const PATIENCE = 240_000;

/** Port 0 is any free one. */
export const LOOPBACK = { host: "127.0.0.1", port: 0 };

export function launch() {
  const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert.ok(executablePath, "Install Chromium, or set CHROMIUM to its path.");
  return chromium.launch({ executablePath, timeout: PATIENCE, args: ["--disable-gpu", "--disable-quic"] });
}

export function serveFolder(outDir) {
  return preview({ configFile: false, logLevel: "warn", build: { outDir }, preview: LOOPBACK });
}

/** Runs `use` on the server's page, and then closes both. An error in the page fails the check. */
export async function visit(browser, server, use, options) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(PATIENCE);
  const [errors, requests] = [[], []];
  context.on("request", (request) => requests.push(request.url()));
  try {
    const page = await context.newPage();
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(server.resolvedUrls.local[0]);
    const result = await use(page, requests);
    assert.deepEqual(errors, []);
    return result;
  } catch (error) {
    for (const message of errors) console.error(`In the page: ${message}`);
    throw error;
  } finally {
    await context.close();
    await server.close();
  }
}

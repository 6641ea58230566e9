// The playground as a visitor uses it. Expected figures come from the installed package, in Node.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "vite";
import { ROOT } from "../package/tarball.mjs";
import { serveFolder, visit } from "./chromium.mjs";

/** A view turns busy within the event that changes it, so waiting for the end of that cannot come too early. */
async function settle(page) {
  await page.locator('section:visible .panel[aria-busy="false"]').waitFor();
  return {
    figures: await page.locator("section:visible dd").allTextContents(),
    problem: await page.locator("section:visible .problem").textContent(),
  };
}

async function figuresOf(page) {
  const { figures, problem } = await settle(page);
  assert.equal(problem, "");
  await page.locator("section:visible svg").waitFor();
  return figures;
}

/** Uses the Tab key alone, so it fails for a control that the keyboard cannot reach. */
async function tabTo(page, selector) {
  for (let presses = 0; presses < 80; presses++) {
    await page.keyboard.press("Tab");
    if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
  }
  assert.fail(`Tab never reaches ${selector}.`);
}

async function openView(page, name) {
  await tabTo(page, `[href="#${name}"]`);
  await page.keyboard.press("Enter");
  await page.locator(`#${name}-view`).waitFor();
}

async function download(page, selector) {
  await tabTo(page, selector);
  const [file] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  return readFileSync(await file.path());
}

function drop(page, name, text) {
  return page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, text],
  );
}

const toNumber = (figure) => Number.parseFloat(figure.replaceAll(",", ""));

async function checkSamples(page) {
  const [level, coverage, width] = (await figuresOf(page)).map(toNumber);
  assert.equal(level, 90);
  // Three standard errors, for 120 calibration rows and 200 test rows.
  assert.ok(Math.abs(coverage - 90) < 10.5, `The sample's coverage is ${coverage}%.`);
  await tabTo(page, "#level");
  for (let step = 0; step < 20; step++) await page.keyboard.press("ArrowLeft");
  const lowered = (await figuresOf(page)).map(toNumber);
  assert.ok(lowered[0] === 70 && lowered[1] < coverage && lowered[2] < width, `At 70% the figures are ${lowered}.`);

  await page.getByRole("button", { name: "Fruit" }).click();
  await figuresOf(page);
  assert.match(String(await download(page, "#download-predictions")), /^grams,width,sugar,kind,prediction,set\n/);
}

async function checkOwnFile(page, require) {
  await drop(page, "empty.csv", "");
  assert.notEqual((await settle(page)).problem, "");
  await page.setInputFiles("#file", { name: "short.csv", mimeType: "text/csv", buffer: Buffer.from("a,b\n1,2\n3,4") });
  assert.match((await settle(page)).problem, /needs 20 rows/);

  // The last four rows have no target, and are to be predicted.
  const lines = Array.from({ length: 204 }, (_, i) => `${i < 200 ? 2 * (i % 17) + (i % 5) : ""},${i % 17},k${i % 3}`);
  await drop(page, "own.csv", `<i>y</i>,x,kind\n${lines.join("\n")}`);
  await figuresOf(page);
  await page.selectOption("#target", "<i>y</i>");
  await figuresOf(page);
  assert.equal(await page.textContent("#table-title"), "Predicting <i>y</i> in own.csv");
  assert.equal(await page.locator("i").count(), 0);

  const { rows } = await require("leeway/table").readTable(await download(page, "#download-predictions"));
  const model = require("leeway/store").load(await download(page, "#download-model"));
  assert.equal(rows.length, 50 + 4);
  const { lower, upper } = model.predict(rows, { level: 0.7 });
  assert.deepEqual(
    rows.map((row) => [row.lower, row.upper]),
    rows.map((_, i) => [lower[i], upper[i]]),
  );
}

async function checkNetwork(page) {
  await openView(page, "network");
  const [release] = await figuresOf(page);
  await tabTo(page, '[name="Errors in the log"]');
  await page.keyboard.press("ArrowRight");
  assert.ok(toNumber((await figuresOf(page))[0]) > toNumber(release));
  for (const name of ["Errors in the log", "Slow pages"]) await page.check(`[name="${name}"][value=""]`);
  // With no evidence, a cause has the range that the network gives it.
  assert.deepEqual((await figuresOf(page)).slice(0, 2), ["8–12%", "15–20%"]);
}

async function checkCounts(page, require) {
  await openView(page, "counts");
  await tabTo(page, "#count-a");
  await page.keyboard.type("3");
  const { p, q, r } = require("leeway/dempster").dempster({ a: 3, b: 2, c: 8 }).assess("a <= 0.3");
  assert.deepEqual(
    await figuresOf(page),
    [p, q, r].map((share) => `${(100 * share).toFixed(0)}%`),
  );
  await page.fill("#claim", "a <=");
  assert.notEqual((await settle(page)).problem, "");
  await page.getByRole("button", { name: "a > b", exact: true }).click();
  await figuresOf(page);
}

async function checkPhoneWidth(page) {
  await page.setViewportSize({ width: 340, height: 700 });
  for (const view of ["table", "network", "counts"]) {
    await openView(page, view);
    await figuresOf(page);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${view} is too wide.`);
  }
}

export async function checkPlayground(browser, folder) {
  const outDir = join(folder, "playground");
  await build({ root: join(ROOT, "packages/playground"), logLevel: "error", build: { outDir } });
  const require = createRequire(join(folder, "package.json"));
  await visit(browser, await serveFolder(outDir), async (page, requests) => {
    for (const check of [checkSamples, checkOwnFile, checkNetwork, checkCounts, checkPhoneWidth]) {
      await check(page, require);
    }
    const home = new URL("/", page.url()).href;
    const isOwnFile = (url) => url === home || url.startsWith(`${home}assets/`) || /^(blob|data):/.test(url);
    assert.ok(requests.length > 0 && requests.every(isOwnFile), `The page asked for ${requests}.`);
  });
  console.log("playground: works by keyboard and at phone width, and asks only for its own files");
}

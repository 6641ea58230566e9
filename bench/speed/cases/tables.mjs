// The time and peak memory of `leeway predict` as its input grows tenfold.

import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { seeded } from "../../support/random.mjs";

const CLI = fileURLToPath(new URL("../../../dist/cli.js", import.meta.url));
const HEADER = "size,age,kind,price\n";
const BLOCK_ROWS = 10_000;
const MOST_MEGABYTES = 300;

/** Makes a child process print its peak of resident memory, in kB, as it exits. Linux only. */
const REPORT_PEAK = String.raw`import { readFileSync } from "node:fs";
process.on("exit", () => console.error(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]));`;

function drawBlock() {
  const random = seeded(1);
  const drawRow = () => {
    const [size, age, kind] = [100 * random.uniform(), random.below(80), ["flat", "house", "barn"][random.below(3)]];
    return `${size.toFixed(2)},${age},${kind},${(3 * size - age + 10 * random.normal()).toFixed(1)}\n`;
  };
  return Array.from({ length: BLOCK_ROWS }, drawRow).join("");
}

async function countLines(stream) {
  let lines = 0;
  for await (const chunk of stream) for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  return lines;
}

async function predict(model, block, rows) {
  const watch =
    process.platform === "linux" ? [`--import=data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`] : [];
  const start = performance.now();
  const child = spawn(process.execPath, [...watch, CLI, "predict", model, "-"]);
  const input = [HEADER, ...new Array(rows / BLOCK_ROWS).fill(block)];
  const [lines, peak] = await Promise.all([countLines(child.stdout), text(child.stderr), pipeline(input, child.stdin)]);
  const megabytes = watch.length > 0 ? Number(peak) / 1024 : undefined;
  return {
    work: `predict, ${rows.toLocaleString("en-US")} rows of CSV; the whole process must stay under ${MOST_MEGABYTES} MB`,
    ours: { seconds: (performance.now() - start) / 1000, megabytes },
    agree: lines === rows + 1 && (megabytes ?? 0) < MOST_MEGABYTES,
  };
}

export default async function* () {
  const folder = mkdtempSync(join(tmpdir(), "leeway-bench-"));
  const [model, block] = [join(folder, "model"), drawBlock()];
  try {
    const flags = ["--target", "price", "--method", "split", "--learner", "ridge", "--out", model];
    execFileSync(process.execPath, [CLI, "fit", "-", ...flags], { input: HEADER + block });
    for (const rows of [1_000_000, 10_000_000]) yield await predict(model, block, rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

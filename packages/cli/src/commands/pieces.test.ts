import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { leeway } from "../../../../test/support/cli.js";
import { seeded, times } from "../../../../test/support/random.js";

const folder = mkdtempSync(join(tmpdir(), "leeway-pieces-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function predictedPieces(rows: number) {
  const model = join(folder, `${rows}.leeway`);
  const random = seeded(1);
  const stdin = `x,y\n${times(rows, (i) => `${random.uniform()},${(i % 2 ? 10 : -10) + random.normal()}\n`).join("")}`;
  const flags = ["--target", "y", "--method", "hpd-split", "--learner", "kernel-density", "--out", model];
  const fitted = await leeway(["fit", "-", ...flags], { stdin });
  expect(fitted.code, fitted.stderr).toBe(0);
  const { stdout, stderr } = await leeway(["predict", model, "-"], { stdin: "x\n0.5\n" });
  expect(stdout).toMatch(/^x,prediction,lower,upper,pieces\r?\n/);
  return { pieces: JSON.parse(stdout.slice(stdout.indexOf("["), stdout.lastIndexOf("]") + 1)), stderr };
}

it("writes the pieces of a region with a gap, and warns that lower and upper span it", async () => {
  const { pieces, stderr } = await predictedPieces(200);
  const holds = (y) => pieces.some(([lower, upper]) => lower <= y && y <= upper);
  expect([-10, 0, 10].map(holds)).toEqual([true, false, true]);
  expect(stderr).toMatch(/gaps/);
});

it("writes unbounded pieces as valid JSON", async () => {
  expect((await predictedPieces(14)).pieces).toEqual([[-Infinity, Infinity]]);
});

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { credalNetwork, writeBif } from "leeway/networks";
import { expect, it, onTestFinished } from "vitest";
import { FOUR_NODE_LOOP } from "../../../../bench/support/networks.mjs";
import { leeway } from "../../../../test/support/cli.js";
import { near } from "../../../../test/support/networks.js";

const COIN = "BAYES 1 2 1 1 0 2 0.3 0.7";

it("answers for a pair of files, as Ide and Cozman's example says", async () => {
  const folder = mkdtempSync(join(tmpdir(), "leeway-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { lower, upper } = writeBif(credalNetwork(FOUR_NODE_LOOP));
  writeFileSync(join(folder, "min.bif"), lower);
  writeFileSync(join(folder, "max.bif"), `\ufeff${upper}`, "utf16le");
  const files = [join(folder, "min.bif"), "--upper", join(folder, "max.bif")];
  const { code, stdout } = await leeway(["network", ...files, "--evidence", "C=0,D=1", "--query", "A", "--json"]);
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    guarantee: "exact-bounds",
    marginals: { A: { 1: near([0.0362, 0.2577], 1e-4) } },
  });
});

it("prints a table with the method and its guarantee", async () => {
  const { stdout } = await leeway(["network", "-", "--widen", "0.1", "--method", "ipe"], { stdin: COIN });
  expect(stdout).toMatch(/0 +0 +0.270000 +0.370000\n.*\n\nMethod ipe: outer-bounds/);
});

it.each([
  [["missing.bif"], /Cannot read "missing.bif"/],
  [["-", "--evidence", "0"], /not a variable and a state/],
  [["-", "--evidence", "0=0,0=1"], /repeats a variable/],
  [["-", "--widen", "2"], /epsilon must be/],
  [["-", "--method", "l3u"], /Did you mean "l2u"/],
])("exits with 2 and one message for %j", async (args, message) => {
  expect(await leeway(["network", ...args], { stdin: COIN })).toEqual({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

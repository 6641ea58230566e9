import { expect, it } from "vitest";
import { betaCdf } from "../../../../test/support/binomial.js";
import { leeway } from "../../../../test/support/cli.js";

it("prints p, q and r as JSON", async () => {
  const { code, stdout, stderr } = await leeway(["dempster", "a=7,b=2,c=8", "--assert", "a <= 0.3", "--json"]);
  const { p, q, r } = JSON.parse(stdout);
  expect([code, stderr]).toEqual([0, ""]);
  expect([p, 1 - q, p + q + r]).toEqual([betaCdf(8, 10, 0.3), betaCdf(7, 12, 0.3), 1].map((x) => expect.closeTo(x, 2)));
});

it("prints a row for each claim", async () => {
  const claims = ["--assert", "a / b <= 3", "--assert", "a * d >= b * __proto__"];
  const { stdout } = await leeway(["dempster", "a=7, b=2, __proto__=8, d=0", ...claims, "--draws", "500"]);
  expect(stdout).toMatch(/^ASSERTION.*\na \/ b <= 3 +0\.\d{4} ± .*\na \* d >= b \* __proto__ +0\.0000 ± .*\n$/);
});

it.each([
  [["a=7,b", "--assert", "a <= 0.3"], /Entry 2/],
  [["a=7,a=2", "--assert", "a <= 0.3"], /repeats a name/],
  [["a=7,b=-2", "--assert", "a <= 0.3"], /count of "b"/],
  [["a=7,b=2", "--assert", "z <= 0.3"], /no category "z"/],
  [["a=7,b=2", "--assert", "a <= 0.3", "--draws", "0"], /draws/],
  [["a=7,b=2"], /--assert/],
])("exits with 2 for %j", async (args, message) => {
  expect(await leeway(["dempster", ...args])).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
});

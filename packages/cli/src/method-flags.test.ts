import { evaluate } from "leeway";
import { expect, it } from "vitest";
import { leeway } from "../../../test/support/cli.js";
import { times } from "../../../test/support/random.js";
import { intervalMethods, regionMethods, setMethods } from "../../core/src/fit/registry.js";
import { LIST_OPTIONS } from "./method-flags.js";
import { takesLists } from "./read-flags.js";

it("knows every method whose cells may list several values", () => {
  const all = [...intervalMethods(), ...setMethods(), ...regionMethods()];
  expect(all.filter(({ name }) => takesLists(name))).toEqual(all.filter((method) => method.takesLists));
});

it("knows every option for which one value must become a list", () => {
  const checks = [...intervalMethods(), ...setMethods(), ...regionMethods()].flatMap((method) =>
    Object.entries(method.options()),
  );
  const accepts = (check, value) => {
    try {
      check(value, "option");
      return true;
    } catch {
      return false;
    }
  };
  const lists = checks.filter(([, check]) =>
    [0.5, 2, "a", {}].some((value) => accepts(check, [value]) && !accepts(check, value)),
  );
  expect([...new Set(lists.map(([name]) => name))].sort()).toEqual(LIST_OPTIONS);
});

it("reads one value as a list of one", async () => {
  const rows = times(40, (i) => ({ a: i % 4 ? `v${i % 3}` : null, kind: i % 3 ? "p" : "q" }));
  const flags = ["--target", "kind", "--method", "ncc", "--not-at-random", "a", "--json"];
  const { stdout, stderr } = await leeway(["evaluate", "-", ...flags], { stdin: JSON.stringify(rows) });
  const { meanSize } = evaluate(rows, { target: "kind", method: "ncc", notAtRandom: ["a"] });
  expect(JSON.parse(stdout), stderr).toMatchObject({ meanSize });
});

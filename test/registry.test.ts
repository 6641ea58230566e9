import { readdirSync, readFileSync } from "node:fs";
import { methods } from "leeway";
import { expect, it } from "vitest";
import { KINDS } from "../packages/core/src/store/kinds/index.js";
import { ENTRY_POINTS } from "../scripts/entry-points.mjs";

const ids = methods().map(({ task, name }) => `${task}/${name}`);

it("runs every registered method through the shared checks", () => {
  const files = readdirSync("test/methods").filter((file) => file.endsWith(".test.ts"));
  const text = files.map((file) => readFileSync(`test/methods/${file}`, "utf8")).join("\n");
  expect(ids.filter((id) => ![`"${id}"`, `"${id} `].some((literal) => text.includes(literal)))).toEqual([]);
});

it("has no two methods or saved kinds of the same name", () => {
  for (const names of [ids, KINDS.map(({ kind }) => kind)]) {
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  }
});

it("can load every class that can be saved", () => {
  const files = readdirSync("packages/core/src", { recursive: true }).filter((file) => /(?<!\.test)\.ts$/.test(file));
  const declared = files.flatMap((file) => {
    const source = readFileSync(`packages/core/src/${file}`, "utf8");
    return [...source.matchAll(/static (?:override )?readonly kind(?:: string)? = "(.+)"/g)].map((match) => match[1]);
  });
  expect(KINDS.map(({ kind }) => kind).sort()).toEqual(declared.sort());
});

it("never gives one exported name two meanings", async () => {
  const seen = new Map();
  for (const { source } of ENTRY_POINTS) {
    for (const [name, value] of Object.entries(await import(source))) {
      expect(seen.get(name) ?? value, name).toBe(value);
      seen.set(name, value);
    }
  }
});

it("lists every method in docs/methods.md, which scripts/list-methods.mjs rewrites", () => {
  const page = readFileSync("docs/methods.md", "utf8");
  expect(methods().filter(({ name, guarantee }) => !page.includes(`| \`${name}\` | ${guarantee} |`))).toEqual([]);
});

/** Runs every `ts` code block of the README and docs/, each as its own module. */

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it, vi } from "vitest";

const pages = ["README.md", ...readdirSync("docs", { recursive: true }).map((file) => `docs/${file}`)];
const scratch = resolve(".cache/docs");
mkdirSync(scratch, { recursive: true });

for (const page of pages.filter((file) => file.endsWith(".md"))) {
  const text = readFileSync(page, "utf8");

  describe(page, () => {
    it("links only to files that exist", () => {
      const prose = text.replace(/^```[\s\S]*?^```/gm, "").replace(/`[^`\n]*`/g, "");
      const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((match) => match[1]);
      expect(targets.filter((target) => !existsSync(resolve(page, "..", target)))).toEqual([]);
    });

    // A block marked `output` right after the code is what the code must print.
    for (const block of text.matchAll(/^```[tj]s\n([\s\S]*?)^```\n(?:\n```output\n([\s\S]*?)^```)?/gm)) {
      const line = text.slice(0, block.index).split("\n").length;
      it(`runs the example at line ${line}`, async () => {
        const file = resolve(scratch, `${page.replaceAll("/", "-")}-${line}.ts`);
        writeFileSync(file, block[1]);
        const log = vi.spyOn(console, "log").mockImplementation(() => {});
        try {
          await expect(import(file)).resolves.toBeDefined();
          if (block[2]) expect(log.mock.calls.map((parts) => `${parts.join(" ")}\n`).join("")).toBe(block[2]);
        } finally {
          log.mockRestore();
        }
      });
    }
  });
}

/** Reads a column of categories, so that one label has one spelling. */

import { show } from "../runtime/wording.js";
import { isGapAmongLabels } from "./gaps.js";
import { type Cell, cellText, type Warn } from "./grid.js";
import { tidy } from "./names.js";
import { isPlainNumber } from "./numbers.js";
import type { ReadOptions } from "./options.js";

interface LabelContext {
  readonly options: ReadOptions;
  readonly warn: Warn;
}

/** Beyond this many, new labels are identifiers, and remembering them would only use up memory. */
const MOST_REMEMBERED = 100_000;

export class LabelReader {
  readonly #name: string;
  readonly #file: LabelContext;
  /** The labels that a model knows or the file declares. */
  readonly #known?: ReadonlySet<string>;
  /** The spelling to use for each key. */
  readonly #spellings = new Map<string, string>();

  constructor(name: string, known: readonly string[] | undefined, file: LabelContext) {
    this.#name = name;
    this.#file = file;
    this.#known = known && new Set(known);
    for (const label of known ?? []) this.#spellings.set(this.#key(tidy(label)), label);
  }

  /** A spreadsheet that saves the code 007 again writes 7, so known labels also match as numbers. */
  #key(text: string): string {
    if (this.#known && text.length < 16 && isPlainNumber(text)) return String(Number(text));
    return (this.#file.options.matchCase ? text : text.toLowerCase()).replace(/^(-?\d+)\.0+$/, "$1");
  }

  read(cells: readonly Cell[]): (string | null)[] {
    const texts = cells.map(cellText);
    const counts = new Map<string, number>();
    for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
    // The commonest spelling is met first, and so becomes the label.
    const byCount = [...counts].sort((a, b) => b[1] - a[1]);
    const labels = new Map(byCount.map(([text]) => [text, this.#label(text)]));
    return texts.map((text) => labels.get(text) ?? null);
  }

  #label(raw: string): string | null {
    if (this.#known?.has(raw)) return raw;
    const text = tidy(raw);
    if (this.#known?.has(text)) return text;
    if (isGapAmongLabels(text, this.#file.options.gaps)) return null;
    const key = this.#key(text);
    const label = this.#spellings.get(key);
    const [name, { warn }] = [this.#name, this.#file];
    if (this.#known) {
      if (label === undefined)
        warn(
          "unseen-category",
          `Column ${show(name)} has labels that are not among its known ones, such as ${show(text)}.`,
          name,
        );
    } else if (label === undefined) {
      if (this.#spellings.size < MOST_REMEMBERED) this.#spellings.set(key, text);
    } else if (label !== text && !isPlainNumber(text)) {
      warn(
        "merged-labels",
        `In column ${show(name)}, ${show(text)} was read as ${show(label)}. To keep them apart, set the option "matchCase".`,
        name,
      );
    }
    return label ?? text;
  }
}

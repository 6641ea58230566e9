/** Offers every method's own options as flags, with no list to keep up. */

import { type Command, Option } from "commander";
import { LeewayError, methods } from "leeway";
import { parseList, toKebabCase } from "./flags.js";

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text === "Infinity" ? Infinity : undefined;
  }
}

/** JSON if it is that, else a list if it has commas, else text. */
export function parseValue(text: string): unknown {
  const items = parseList(text).map((item) => parseJson(item) ?? item);
  return parseJson(text) ?? (items.length > 1 ? items : items[0]);
}

/** They are left out of the help, which shows those of one method when it is given `--method`. */
export function addMethodFlags(command: Command): Command {
  const all = methods().filter(({ options }) => options);
  const taken = new Set(command.options.map((option) => option.attributeName()));
  for (const name of new Set(all.flatMap(({ options = [] }) => options))) {
    if (!taken.has(name))
      command.addOption(new Option(`--${toKebabCase(name)} [value]`).argParser(parseValue).hideHelp());
  }
  return command.addHelpText("after", () => {
    const chosen = all.filter(({ name }) => name === command.opts().method);
    const lines = chosen.map(({ name, task, summary, options = [] }) => {
      const flags = options.map((option) => `--${toKebabCase(option)}`).join(", ");
      return `\n${name} (${task}): ${summary}\nIts flags: ${flags || "none"}`;
    });
    return lines.join("\n") || `\nFor a method's own flags: leeway ${command.name()} --method NAME --help`;
  });
}

/**
 * Runs `work` with the options. A flag's text cannot tell one value from a list of one, so a value that is refused
 * for not being a list is tried again as one.
 */
export async function withListsOfOne<Result>(
  options: Record<string, unknown>,
  work: (options: never) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(options as never);
  } catch (error) {
    const name = error instanceof LeewayError && /^(\w+) must be [^.]*?\b(?:array|list)\b/.exec(error.message)?.[1];
    if (!name || options[name] === undefined || Array.isArray(options[name])) throw error;
    return withListsOfOne({ ...options, [name]: [options[name]] }, work);
  }
}

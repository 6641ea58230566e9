/** XMLBIF 0.3. */

import { show } from "../../runtime/wording.js";
import { refusal } from "../structure.js";
import type { Draft } from "../tables.js";
import { joinBlocks, splitTable, type TableBlock } from "./definitions.js";
import { Scanner } from "./scanner.js";
import { parseXml, type XmlElement } from "./xml.js";

function all(element: XmlElement, tag: string): XmlElement[] {
  return element.children.filter((child) => child.tag === tag);
}

function only(element: XmlElement, tag: string): XmlElement {
  const found = all(element, tag);
  if (found.length === 1) return found[0];
  const holder = element.tag ? `The element ${show(element.tag)}` : "An XMLBIF file";
  throw refusal(element.line, `${holder} needs one ${show(tag)} element, but has ${found.length}.`);
}

function content({ text }: XmlElement): string {
  return text.trim();
}

export function parseXmlbif(text: string): Draft {
  const network = only(only(parseXml(text), "BIF"), "NETWORK");
  const variables = all(network, "VARIABLE").map((variable) => ({
    name: content(only(variable, "NAME")),
    states: all(variable, "OUTCOME").map(content),
    line: variable.line,
  }));
  const tables = all(network, "DEFINITION").map((definition): TableBlock => {
    const { text: numbers, line } = only(definition, "TABLE");
    const scanner = new Scanner(numbers, line);
    const values = scanner.list("", () => scanner.number());
    return {
      name: content(only(definition, "FOR")),
      parents: all(definition, "GIVEN").map(content),
      line: definition.line,
      rows: (structure, variable) => splitTable(structure, variable, { values, line }, "fastest"),
    };
  });
  return joinBlocks(variables, tables, network.line);
}

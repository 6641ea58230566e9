/** The little of the DOM that Observable Plot draws with. Node and workers have none, and a whole one outweighs Plot. */

const SVG = "http://www.w3.org/2000/svg";
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML has no way to write control characters or half a surrogate pair. */
function toXml(text: string): string {
  return text.replace(/[&<>"]|[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? "\ufffd");
}

class SvgElement {
  readonly namespaceURI = SVG;
  readonly #attributes = new Map<string, string>();
  #children: (SvgElement | string)[] = [];

  constructor(
    readonly ownerDocument: SvgDocument,
    readonly tagName: string,
  ) {}

  setAttribute(name: string, value: unknown): void {
    this.#attributes.set(name, String(value));
  }

  removeAttribute(name: string): void {
    this.#attributes.delete(name);
  }

  set textContent(text: unknown) {
    this.#children = [String(text ?? "")];
  }

  appendChild(child: SvgElement): SvgElement {
    this.#children.push(child);
    return child;
  }

  insertBefore(child: SvgElement, next: SvgElement | null): SvgElement {
    this.#children.splice(next ? this.#children.indexOf(next) : this.#children.length, 0, child);
    return child;
  }

  get outerHTML(): string {
    const attributes = Array.from(this.#attributes, ([name, value]) => ` ${name}="${toXml(value)}"`).join("");
    const content = this.#children.map((child) => (typeof child === "string" ? toXml(child) : child.outerHTML));
    return `<${this.tagName}${attributes}${content.length > 0 ? `>${content.join("")}</${this.tagName}>` : "/>"}`;
  }
}

class SvgDocument {
  readonly documentElement = new SvgElement(this, "svg");

  createElementNS(_namespace: string, tagName: string): SvgElement {
    return new SvgElement(this, tagName);
  }
}

/** Enough for plain marks and axes, but not for Plot's facets, legends, markers, links or tips. */
export function createSvgDocument(): Document {
  return new SvgDocument() as unknown as Document;
}

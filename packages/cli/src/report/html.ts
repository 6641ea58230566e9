/** HTML in which every inserted string is escaped, unless it is already markup. */

export class Markup {
  readonly text: string;

  /** Only for text that holds nothing of a user's unescaped. */
  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content !== "string") return content ? content.map(render).join("") : "";
  // A name must not reverse the sentence around it, so marks of direction go with the control characters.
  return content
    .replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(strings.map((literal, i) => literal + render(values[i])).join(""));
}

export function table([titles, ...lines]: readonly (readonly string[])[]): Markup {
  const head = titles.map((title) => html`<th scope="col">${title}</th>`);
  const body = lines.map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`);
  return html`<div class="table" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** `svg` comes from leeway/plot, which escapes what it draws. */
export function figure(svg: string, caption: Content): Markup {
  return html`<figure>${new Markup(svg)}<figcaption>${caption}</figcaption></figure>`;
}

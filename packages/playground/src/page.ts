/** Finding and making elements. Users' text goes in as text nodes only. */

export function find<Found extends HTMLElement = HTMLElement>(selector: string): Found {
  const found = document.querySelector<Found>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", onclick }, label);
}

export type Figure = readonly [title: string, value: string];

export function showFigures(selector: string, figures: readonly Figure[]): void {
  find(selector).replaceChildren(
    ...figures.map(([title, value]) => element("div", {}, element("dt", {}, title), element("dd", {}, value))),
  );
}

/** Returns a function that shows a plot, and draws it again whenever its place changes width. */
export function plotPlace(selector: string): (draw: (width: number) => string) => void {
  const place = find(selector);
  let current: ((width: number) => string) | undefined;
  let drawnWidth = 0;
  const redraw = (): void => {
    drawnWidth = place.clientWidth;
    // leeway/plot escapes users' text.
    if (current && drawnWidth > 0) place.innerHTML = current(Math.max(240, drawnWidth));
  };
  new ResizeObserver(() => place.clientWidth !== drawnWidth && requestAnimationFrame(redraw)).observe(place);
  return (draw) => {
    current = draw;
    redraw();
  };
}

export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

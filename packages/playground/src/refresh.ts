import { find } from "./page.js";

/**
 * Returns a function that brings a view up to date with its controls. One update runs at a time; calls that arrive
 * meanwhile, as from a dragged slider, become a single further one. An error takes the place of the result.
 */
export function refresher(view: string, update: () => Promise<void>): () => Promise<void> {
  const [panel, problem, result] = ["panel", "problem", "result"].map((part) => find(`${view} .${part}`));
  let isStale = false;
  return async () => {
    isStale = true;
    if (panel.ariaBusy === "true") return;
    panel.ariaBusy = "true";
    while (isStale) {
      isStale = false;
      try {
        await update();
        problem.textContent = "";
        result.hidden = false;
      } catch (error) {
        if (isStale) continue;
        problem.textContent = error instanceof Error ? error.message : String(error);
        result.hidden = true;
      }
    }
    panel.ariaBusy = "false";
  };
}

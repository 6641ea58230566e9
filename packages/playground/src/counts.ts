/** Three counts and a claim about their shares. */

import { dempster } from "leeway/dempster";
import { plotSimplex } from "leeway/plot";
import type { Runner } from "leeway/workers";
import { percent } from "./format.js";
import { button, find, plotPlace, showFigures } from "./page.js";
import { refresher } from "./refresh.js";

const CLAIMS = ["a > b", "a + b > c", "a / b <= 3", "0.3 < c < 0.6"];
const POLYTOPES = 25;

export function startCounts(pool: Runner): void {
  const fields = ["a", "b", "c"].map((name) => find<HTMLInputElement>(`#count-${name}`));
  const claim = find<HTMLInputElement>("#claim");
  const showPlot = plotPlace("#counts-plot");

  const refresh = refresher("#counts-view", async () => {
    const [a, b, c] = fields.map((field) => Number(field.value));
    const inference = dempster({ a, b, c });
    const [[{ p, q, r }], polytopes] = await Promise.all([
      pool.call(inference, "assess", [claim.value]),
      pool.call(inference, "polytopes", POLYTOPES),
    ]);
    showFigures("#counts-figures", [
      ["For the claim", percent(p)],
      ["Against it", percent(q)],
      ["Don’t know", percent(r)],
    ]);
    const total = a + b + c;
    const points = total > 0 ? [[a / total, b / total, c / total]] : [];
    showPlot((width) => plotSimplex(polytopes, { width: Math.min(width, 520), points }));
  });

  const tryClaim = (text: string): void => {
    claim.value = text;
    refresh();
  };
  find("#claims").append(...CLAIMS.map((text) => button(text, () => tryClaim(text))));
  find("#counts-view").addEventListener("input", refresh);
  refresh();
}

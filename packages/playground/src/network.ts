/** Evidence in a credal network. */

import { credalNetwork, type VariableDefinition } from "leeway/networks";
import { plotNetworkBounds } from "leeway/plot";
import type { Runner } from "leeway/workers";
import { percent } from "./format.js";
import { element, find, plotPlace, showFigures } from "./page.js";
import { refresher } from "./refresh.js";

/** A yes-or-no variable, from the range of P(yes) for each combination of its parents, "yes" first. */
function variable(name: string, parents: string[], ...ranges: [low: number, high: number][]): VariableDefinition {
  const table = ranges.map(([low, high]) => ({ lower: [low, 1 - high], upper: [high, 1 - low] }));
  return { name, states: ["yes", "no"], parents, table };
}

const CAUSES = ["Bad release", "Traffic spike", "Busy database"];
const VARIABLES = [
  variable("Bad release", [], [0.08, 0.12]),
  variable("Traffic spike", [], [0.15, 0.2]),
  variable("Busy database", ["Bad release", "Traffic spike"], [0.9, 0.95], [0.4, 0.5], [0.55, 0.65], [0.02, 0.04]),
  variable("Errors in the log", ["Bad release"], [0.8, 0.9], [0.04, 0.06]),
  variable("Slow pages", ["Busy database"], [0.85, 0.95], [0.03, 0.05]),
];

/** Radio buttons, of which the first stands for no evidence. */
function evidenceChoice({ name, states, parents = [] }: VariableDefinition): HTMLElement {
  const seen = name === "Slow pages" ? "yes" : "";
  const choices = ["", ...states.map(String)].map((value) =>
    element("label", {}, element("input", { type: "radio", name, value, checked: value === seen }), value || "unknown"),
  );
  const causes = parents.length > 0 ? `Depends on ${parents.join(", ").toLowerCase()}` : "";
  const legend = element("legend", {}, name, element("small", {}, causes));
  return element("fieldset", {}, legend, element("div", { className: "choice" }, ...choices));
}

export function startNetwork(pool: Runner): void {
  const network = credalNetwork(VARIABLES);
  const doubt = find<HTMLInputElement>("#doubt");
  const showPlot = plotPlace("#network-plot");
  find("#evidence").append(...VARIABLES.map(evidenceChoice));

  const refresh = refresher("#network-view", async () => {
    const epsilon = doubt.valueAsNumber / 100;
    find("#doubt-value").textContent = percent(epsilon);
    const evidence = Object.fromEntries(
      VARIABLES.map(({ name }) => [name, find<HTMLInputElement>(`[name="${name}"]:checked`).value || null]),
    );
    const { marginals, guarantee } = await pool.call(network.widen(epsilon), "marginals", { evidence });
    const range = (name: string): string => [...new Set(marginals[name].yes.map((bound) => percent(bound)))].join("–");
    showFigures(
      "#network-figures",
      CAUSES.map((name) => [name, range(name).replace("%–", "–")]),
    );
    showPlot((width) => plotNetworkBounds({ marginals }, { width }));
    find("#network-guarantee").textContent = `Guarantee: ${guarantee.kind}. ${guarantee.assumption}`;
  });

  find("#network-view").addEventListener("input", refresh);
  refresh();
}

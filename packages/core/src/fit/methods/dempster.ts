import { type DempsterMethod, INDEPENDENT_COUNTS } from "../../dempster/sampling.js";
import type { Method } from "../../runtime/guarantee.js";

const SUMMARIES: Record<DempsterMethod, string> = {
  exact: "Dempster's polytopes drawn independently, at a cost that does not depend on the counts.",
  gibbs: "Dempster's polytopes from a Gibbs sampler that draws each category's constraints at once.",
  "gibbs-points": "Dempster's polytopes from the published Gibbs sampler, with a point for each observation.",
  "dirichlet-dsm": "A simpler random set than Dempster's: a small simplex at a Dirichlet draw.",
};

export function countMethods(): Method[] {
  return Object.entries(SUMMARIES).map(([name, summary]) => ({
    name,
    task: "counts",
    guarantee: INDEPENDENT_COUNTS,
    summary,
  }));
}

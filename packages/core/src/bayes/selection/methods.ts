import type { Guarantee, Method } from "../../runtime/guarantee.js";

export type SelectionMethod = "exact" | "collapsed-gibbs" | "gibbs";

const MODEL = "The target is linear in the predictors with Gaussian noise";

export function selectionGuarantee(method: SelectionMethod | "exact-tied" | "orthogonal"): Guarantee {
  switch (method) {
    case "exact":
      return { kind: "exact-bounds", assumption: `${MODEL}, and each prior probability lies in its interval.` };
    case "orthogonal":
      return { kind: "exact-bounds", assumption: `${MODEL} of known variance, and the design is orthogonal.` };
    case "exact-tied":
      return { kind: "inner-bounds", assumption: `${MODEL}; the common prior is tried at 4,001 points.` };
    case "collapsed-gibbs":
      return { kind: "inner-bounds", assumption: `${MODEL}; the chains mix, and sampling error is set aside.` };
    case "gibbs":
      return { kind: "heuristic", assumption: `${MODEL}; the chains mix only if the spike is wide.` };
  }
}

export function selectionMethods(): Method[] {
  const summaries = [
    ["exact", "Variable selection under a set of priors, from the list of all models."],
    ["collapsed-gibbs", "Variable selection under a set of priors, by sampling indicators alone."],
    ["gibbs", "Variable selection under a set of priors, by the published sampler."],
    ["orthogonal", "Variable selection under a set of priors, in closed form for an orthogonal design."],
  ] as const;
  return summaries.map(([method, summary]) => ({
    name: `selection-${method}`,
    task: "inference",
    guarantee: selectionGuarantee(method),
    summary,
  }));
}

import type { Guarantee, Method } from "../runtime/guarantee.js";

export type PosteriorMethod = "abc" | "abc-cde";
export type CutoffMethod = "trust" | "trust++" | "quantile-regression" | "monte-carlo";

const INFERENCE_METHODS: Record<PosteriorMethod | CutoffMethod, Guarantee & { summary: string }> = {
  abc: {
    kind: "asymptotic",
    assumption: "The simulator and prior are right, the tolerance shrinks, and the simulations kept grow in number.",
    summary: "A kernel density of the parameters whose simulations came near the observed data.",
  },
  "abc-cde": {
    kind: "asymptotic",
    assumption: "The simulator and prior are right, and the density estimator is consistent.",
    summary: "A posterior as a conditional density of parameters given data, chosen by held-out loss.",
  },
  trust: {
    kind: "finite-sample",
    assumption:
      "The simulator is right and these simulations are new; coverage is an average over the prior within each leaf.",
    summary: "Confidence sets with a cutoff for each leaf of a tree over the parameters.",
  },
  "trust++": {
    kind: "asymptotic",
    assumption: "The simulator is right, these simulations are new, and the statistic's law varies smoothly.",
    summary: "Confidence sets with cutoffs from the simulations that share most leaves of a forest.",
  },
  "quantile-regression": {
    kind: "asymptotic",
    assumption: "The simulator is right, these simulations are new, and the quantile learner is consistent.",
    summary: "Confidence sets with cutoffs from a quantile regression of the statistic on the parameters.",
  },
  "monte-carlo": {
    kind: "finite-sample",
    assumption: "The simulator is right, these simulations are new, and the true parameters are a simulated point.",
    summary: "Confidence sets with a cutoff from repeated simulations at each point of a grid.",
  },
};

export function guaranteeOf(method: PosteriorMethod | CutoffMethod): Guarantee {
  const { kind, assumption } = INFERENCE_METHODS[method];
  return { kind, assumption };
}

export function inferenceMethods(): Method[] {
  return Object.entries(INFERENCE_METHODS).map(([name, { summary, ...guarantee }]) => ({
    name,
    task: "inference",
    guarantee,
    summary,
  }));
}

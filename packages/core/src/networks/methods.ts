import type { Guarantee, GuaranteeKind, Method } from "../runtime/guarantee.js";

export type NetworkMethod = "2u" | "exact" | "l2u" | "ipe" | "sv2u" | "mean-field" | "local-search";
export type NetworkEstimator = "robust" | "idm" | "available-cases" | "em" | "gibbs";

type Entry = readonly [kind: GuaranteeKind, summary: string, assumption: string];

const STRONG =
  "Each table row is chosen from its own set, independently of the others; choices that make the evidence impossible are left out.";
const NEITHER = "The bounds approximate the true ones, and may fall inside or outside them.";
const AT_RANDOM = "The graph is right, records are independent, and values are missing at random.";

export const SOLVERS: Readonly<Record<NetworkMethod, Entry>> = {
  "2u": ["exact-bounds", "Message passing on a polytree of two-state variables", STRONG],
  exact: ["exact-bounds", "Branch and bound, for small networks of any shape", STRONG],
  l2u: ["heuristic", "Loopy 2U, for two-state variables with loops", NEITHER],
  ipe: ["outer-bounds", "Iterated partial evaluation: 2U over loop cutsets", STRONG],
  sv2u: ["heuristic", "2U on a variational polytree fitted to the network", NEITHER],
  "mean-field": ["heuristic", "Interval mean field, for two-state variables", NEITHER],
  "local-search": ["inner-bounds", "Local search over vertices, for any number of states", STRONG],
};

export const ESTIMATORS: Readonly<Record<NetworkEstimator, Entry>> = {
  robust: [
    "exact-bounds",
    "A network's tables as intervals over every way to fill the gaps",
    "Each interval is the range of the Bayesian estimate over all ways to fill the gaps, whatever their cause.",
  ],
  idm: [
    "exact-bounds",
    "A network's tables by the imprecise Dirichlet model",
    "Each interval is the range of the posterior mean over all ways to fill the gaps and all Dirichlet priors of the given strength.",
  ],
  "available-cases": [
    "asymptotic",
    "A network's tables from the records that show a whole family",
    "The graph is right, records are independent, and values are missing completely at random.",
  ],
  em: ["heuristic", "A network's tables by expectation-maximization, to a local optimum", AT_RANDOM],
  gibbs: ["asymptotic", "A network's tables with credible intervals, by Gibbs sampling", AT_RANDOM],
};

export function guaranteeOf([kind, , assumption]: Entry): Guarantee {
  return { kind, assumption };
}

/** The registry's entries: the solvers, then the estimators of `learnNetwork`. */
export function networkMethods(): Method[] {
  const list = (entries: Readonly<Record<string, Entry>>, task: Method["task"], prefix: string): Method[] =>
    Object.entries(entries).map(([name, entry]) => ({
      name: prefix + name,
      task,
      guarantee: guaranteeOf(entry),
      summary: entry[1],
    }));
  return [...list(SOLVERS, "network", ""), ...list(ESTIMATORS, "inference", "network-")];
}

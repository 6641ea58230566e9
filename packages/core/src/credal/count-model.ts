import { invalidOption } from "../runtime/errors.js";
import { type Check, number, oneOf, optional } from "../runtime/options.js";

/** How counts of past outcomes bound the probabilities of the next one. */
export interface CountModelOptions {
  /**
   * `"dirichlet"`, the default, is Walley's imprecise Dirichlet model. `"ordinal-npi"` is nonparametric
   * predictive inference for outcomes whose order has a meaning; it has no prior.
   */
  imprecision?: "dirichlet" | "ordinal-npi";
  /** How many unseen rows the Dirichlet prior is worth. 1 by default; 2 is more cautious. */
  priorStrength?: number;
}

/** The form that Rust reads. */
export type CountModel = { readonly dirichlet: number } | "ordinal-npi";

export function countModelChecks(): { [Name in keyof CountModelOptions & string]: Check<CountModelOptions[Name]> } {
  return {
    imprecision: oneOf(["dirichlet", "ordinal-npi"], "dirichlet"),
    priorStrength: optional(number({ min: 0, max: 1e9 })),
  };
}

export function toCountModel({ imprecision, priorStrength }: CountModelOptions): CountModel {
  if (imprecision !== "ordinal-npi") return { dirichlet: priorStrength ?? 1 };
  if (priorStrength !== undefined) throw invalidOption('"ordinal-npi" has no prior, so leave out priorStrength.');
  return imprecision;
}

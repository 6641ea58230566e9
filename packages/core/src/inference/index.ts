/** Posteriors and confidence sets for the parameters of a simulator whose likelihood is unknown. */

export {
  type ConfidenceSetOptions,
  type ConfidenceSets,
  calibrateConfidenceSets,
  type ThreeWaySet,
} from "./confidence-sets.js";
export { type CoverageDiagnostic, type CoverageDiagnosticOptions, coverageDiagnostic } from "./diagnostic.js";
export type { NuisanceOptions } from "./nuisance.js";
export { bayesFactor, likelihoodRatio, type OddsOptions, type OddsStatistic } from "./odds.js";
export { fitPosterior, type PosteriorModel, type PosteriorOptions } from "./posterior.js";
export { type NearSimulations, type RejectionAbcOptions, rejectionAbc } from "./rejection.js";
export type { Simulations, SimulationsLike } from "./simulations.js";
export {
  parameterGrid,
  type Random,
  type SimulateOptions,
  type Simulator,
  seededRandom,
  simulate,
} from "./simulator.js";
export type { Statistic } from "./statistic.js";
export { type WaldoOptions, type WaldoStatistic, waldo } from "./waldo.js";

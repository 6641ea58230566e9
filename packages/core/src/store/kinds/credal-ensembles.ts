import { CredalEnsemble, EnsembleSets } from "../../credal/ensembles/ensemble.js";
import { CredalPredictions } from "../../credal/ensembles/predictions.js";

export const CREDAL_ENSEMBLE_KINDS = [CredalPredictions, CredalEnsemble, EnsembleSets];

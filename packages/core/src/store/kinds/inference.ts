import { ConfidenceSets } from "../../inference/confidence-sets.js";
import { CoverageDiagnostic } from "../../inference/diagnostic.js";
import { OddsStatistic } from "../../inference/odds.js";
import { PosteriorModel } from "../../inference/posterior.js";
import { WaldoStatistic } from "../../inference/waldo.js";

export const INFERENCE_KINDS = [ConfidenceSets, CoverageDiagnostic, OddsStatistic, PosteriorModel, WaldoStatistic];

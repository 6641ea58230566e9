import type { FittedClass } from "../../runtime/fitted.js";
import { ADAPTIVE_KINDS } from "./adaptive.js";
import { BAYES_KINDS } from "./bayes.js";
import { CONFORMAL_KINDS } from "./conformal.js";
import { CREDAL_KINDS } from "./credal.js";
import { CREDAL_ENSEMBLE_KINDS } from "./credal-ensembles.js";
import { DECISION_KINDS } from "./decisions.js";
import { DEMPSTER_KINDS } from "./dempster.js";
import { DENSITY_KINDS } from "./density.js";
import { INFERENCE_KINDS } from "./inference.js";
import { INTERVAL_KINDS } from "./intervals.js";
import { LINEAR_KINDS } from "./linear.js";
import { NEIGHBOR_KINDS } from "./neighbors.js";
import { NETWORK_KINDS } from "./networks.js";
import { NEURAL_KINDS } from "./neural.js";
import { REGION_KINDS } from "./regions.js";
import { ROBUST_KINDS } from "./robust.js";
import { SEQUENCE_KINDS } from "./sequences.js";
import { TRANSPORT_KINDS } from "./transport.js";
import { TREE_KINDS } from "./trees.js";

/** Every class that `load` can rebuild. A spread here would keep them all in a bundle that only saves. */
export const KINDS: readonly FittedClass[] = /* @__PURE__ */ [
  ADAPTIVE_KINDS,
  CONFORMAL_KINDS,
  CREDAL_KINDS,
  CREDAL_ENSEMBLE_KINDS,
  SEQUENCE_KINDS,
  DECISION_KINDS,
  DEMPSTER_KINDS,
  DENSITY_KINDS,
  INTERVAL_KINDS,
  INFERENCE_KINDS,
  LINEAR_KINDS,
  BAYES_KINDS,
  NEIGHBOR_KINDS,
  NETWORK_KINDS,
  NEURAL_KINDS,
  TRANSPORT_KINDS,
  REGION_KINDS,
  ROBUST_KINDS,
  TREE_KINDS,
].flat();

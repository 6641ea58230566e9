import { ResidualFlowModel } from "../../density/transport/residual-flow.js";
import { VectorQuantileModel } from "../../density/transport/vector-quantile-model.js";
import { AssignmentScore } from "../../regions/transport/assignment-score.js";

export const TRANSPORT_KINDS = [AssignmentScore, ResidualFlowModel, VectorQuantileModel];

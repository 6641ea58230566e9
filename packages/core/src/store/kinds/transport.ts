import { AssignmentScore } from "../../regions/transport/assignment-score.js";
import { ResidualFlowModel } from "../../regions/transport/residual-flow.js";
import { VectorQuantileModel } from "../../regions/transport/vector-quantile-model.js";

export const TRANSPORT_KINDS = [AssignmentScore, ResidualFlowModel, VectorQuantileModel];

import { BoostingClassifierModel, BoostingModel, QuantileBoostingModel } from "../../learners/trees/boosting.js";

export const TREE_KINDS = [BoostingClassifierModel, BoostingModel, QuantileBoostingModel];

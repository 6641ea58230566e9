import { AdaBoostModel } from "../../learners/trees/ada-boost.js";
import { BoostingClassifierModel, BoostingModel, QuantileBoostingModel } from "../../learners/trees/boosting.js";
import { DecisionTreeClassifierModel, DecisionTreeModel } from "../../learners/trees/decision-tree.js";
import { ForestClassifierModel, ForestModel } from "../../learners/trees/forest.js";
import { DistributionalForestModel, QuantileForestModel } from "../../learners/trees/quantile-forest.js";

export const TREE_KINDS = [
  AdaBoostModel,
  BoostingClassifierModel,
  BoostingModel,
  DecisionTreeClassifierModel,
  DecisionTreeModel,
  DistributionalForestModel,
  ForestClassifierModel,
  ForestModel,
  QuantileBoostingModel,
  QuantileForestModel,
];

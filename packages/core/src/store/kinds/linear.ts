import { LinearIntervals } from "../../fit/linear-intervals.js";
import { GamModel, QuantileGamModel } from "../../learners/linear/gam.js";
import { GaussianLinearModel } from "../../learners/linear/gaussian-linear.js";
import { LogisticModel } from "../../learners/linear/logistic.js";
import { PenalizedModel } from "../../learners/linear/penalized.js";
import { QuantileLinearModel } from "../../learners/linear/quantile.js";

export const LINEAR_KINDS = [
  GamModel,
  GaussianLinearModel,
  LinearIntervals,
  LogisticModel,
  PenalizedModel,
  QuantileGamModel,
  QuantileLinearModel,
];

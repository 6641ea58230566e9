import { BandCalibration } from "../../conformal/ensemble/band-calibration.js";
import { BandIntervals } from "../../conformal/ensemble/band-intervals.js";
import { ClearModel } from "../../conformal/ensemble/clear.js";
import { ClearCalibration } from "../../conformal/ensemble/clear-calibration.js";
import { PcsModel } from "../../conformal/ensemble/pcs.js";
import { SemfModel } from "../../conformal/latent/semf-model.js";
import { MissingCalibration } from "../../conformal/missing/calibration.js";
import { MissingModel } from "../../conformal/missing/multiply-robust.js";
import { WeightedIntervals } from "../../conformal/missing/weighted.js";
import { ThresholdRidgeModel } from "../../learners/linear/threshold-ridge.js";

export const INTERVAL_KINDS = [
  BandCalibration,
  BandIntervals,
  ClearCalibration,
  ClearModel,
  MissingCalibration,
  MissingModel,
  PcsModel,
  SemfModel,
  ThresholdRidgeModel,
  WeightedIntervals,
];

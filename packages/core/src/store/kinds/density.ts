import { FlexCodeModel } from "../../density/flexcode.js";
import { IndicatorClassifierModel } from "../../density/indicator-classifier.js";
import { KernelDensityModel } from "../../density/kernel-density.js";
import { MixtureRegressionModel } from "../../density/mixture-regression.js";
import { ProbabilityCalibration } from "../../density/probability-calibration.js";
import { RatioDensityModel } from "../../density/ratio-density.js";
import { Recalibration } from "../../density/recalibration.js";

export const DENSITY_KINDS = [
  FlexCodeModel,
  IndicatorClassifierModel,
  KernelDensityModel,
  MixtureRegressionModel,
  ProbabilityCalibration,
  RatioDensityModel,
  Recalibration,
];

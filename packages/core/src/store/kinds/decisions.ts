import { ClusteredSetCalibration } from "../../conformal/clustered/sets.js";
import { OutlierCalibration } from "../../conformal/decisions/outliers.js";
import { RiskCalibration } from "../../conformal/decisions/risk.js";
import { VennAbersCalibration } from "../../conformal/decisions/venn-abers.js";
import { AdaptiveCalibration } from "../../conformal/online/adaptive.js";
import { DriftAlarm } from "../../conformal/online/drift-alarm.js";
import { EnbpiCalibration } from "../../conformal/online/enbpi.js";
import { EnbpiModel } from "../../conformal/online/enbpi-model.js";
import { RollingCalibration } from "../../conformal/online/rolling.js";
import { PartialSetCalibration } from "../../conformal/partial/sets.js";
import { DistributionCalibration } from "../../conformal/predictive/calibration.js";

export const DECISION_KINDS = [
  AdaptiveCalibration,
  ClusteredSetCalibration,
  DistributionCalibration,
  DriftAlarm,
  EnbpiCalibration,
  EnbpiModel,
  OutlierCalibration,
  PartialSetCalibration,
  RiskCalibration,
  RollingCalibration,
  VennAbersCalibration,
];

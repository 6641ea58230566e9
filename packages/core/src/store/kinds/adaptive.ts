import { EpistemicThresholds } from "../../conformal/adaptive/epicscore.js";
import { LocalIntervalCalibration } from "../../conformal/adaptive/intervals.js";
import { PartitionThresholds } from "../../conformal/adaptive/partitions.js";
import { PlugInIntervals } from "../../conformal/adaptive/plug-in-intervals.js";
import { LocalIntervals, LocalSets } from "../../conformal/adaptive/predictors.js";
import { LocalSetCalibration } from "../../conformal/adaptive/sets.js";
import { ToleranceIntervals } from "../../conformal/adaptive/tolerance-intervals.js";

export const ADAPTIVE_KINDS = [
  LocalIntervalCalibration,
  LocalIntervals,
  LocalSetCalibration,
  LocalSets,
  EpistemicThresholds,
  PartitionThresholds,
  PlugInIntervals,
  ToleranceIntervals,
];

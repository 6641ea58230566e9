import { CrossIntervalCalibration } from "../../conformal/cross/intervals.js";
import { CrossIntervals, CrossSets } from "../../conformal/cross/predictors.js";
import { CrossSetCalibration } from "../../conformal/cross/sets.js";
import { IntervalCalibration } from "../../conformal/intervals.js";
import { ScoreCalibration } from "../../conformal/scores.js";
import { SetCalibration } from "../../conformal/sets.js";
import { SplitIntervals } from "../../conformal/split/intervals.js";
import { SplitSets } from "../../conformal/split/sets.js";
import { StackedClassifier } from "../../conformal/stacked/classifier.js";
import { StackedIntervals } from "../../conformal/stacked/intervals.js";
import { CalibratedOutputs } from "../../fit/calibrate-table.js";
import { TableModel } from "../../fit/table-model.js";

export const CONFORMAL_KINDS = [
  CrossIntervalCalibration,
  CrossIntervals,
  CrossSetCalibration,
  CrossSets,
  CalibratedOutputs,
  IntervalCalibration,
  ScoreCalibration,
  SetCalibration,
  SplitIntervals,
  SplitSets,
  StackedClassifier,
  StackedIntervals,
  TableModel,
];

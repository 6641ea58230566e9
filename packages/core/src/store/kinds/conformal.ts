import { IntervalCalibration } from "../../conformal/intervals.js";
import { ScoreCalibration } from "../../conformal/scores.js";
import { SetCalibration } from "../../conformal/sets.js";
import { SplitIntervals } from "../../conformal/split-intervals.js";
import { SplitSets } from "../../conformal/split-sets.js";
import { TableModel } from "../../fit/table-model.js";

export const CONFORMAL_KINDS = [
  IntervalCalibration,
  ScoreCalibration,
  SetCalibration,
  SplitIntervals,
  SplitSets,
  TableModel,
];

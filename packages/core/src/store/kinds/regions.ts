import { RegionCalibration } from "../../regions/calibrate-regions.js";
import { RegionPredictor } from "../../regions/predictor.js";
import { BallScore } from "../../regions/scores/balls.js";
import { BandScore } from "../../regions/scores/band.js";
import { CdfScore, RescaledScore } from "../../regions/scores/conditional.js";
import { DensityScore, LatentScore } from "../../regions/scores/density.js";
import { EnvelopeScore } from "../../regions/scores/envelope.js";
import { MahalanobisScore } from "../../regions/scores/mahalanobis.js";
import { TargetModels } from "../../regions/target-models.js";

export const REGION_KINDS = [
  BallScore,
  BandScore,
  CdfScore,
  DensityScore,
  EnvelopeScore,
  LatentScore,
  MahalanobisScore,
  RegionCalibration,
  RegionPredictor,
  RescaledScore,
  TargetModels,
];

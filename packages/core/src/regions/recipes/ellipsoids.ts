/** Methods whose regions are ellipsoids around a prediction. */

import { integer, number } from "../../runtime/options.js";
import { noOptions, recipe } from "../recipe.js";
import { fitMahalanobis } from "../scores/mahalanobis.js";

export const ELLIPSOID = recipe({
  name: "ellipsoid",
  summary: "One ellipsoid for all rows, from the covariance of the residuals.",
  options: noOptions,
  tunes: () => true,
  score: (_, { tuning, draws, unit }) => fitMahalanobis(tuning(), draws, unit),
});

export const LOCAL_ELLIPSOID = recipe({
  name: "local-ellipsoid",
  summary: "An ellipsoid from the covariance of the residuals of each row's neighbors.",
  options: () => ({ neighbors: integer({ min: 1 }, 100), localShare: number({ min: 0, max: 0.999 }, 0.95) }),
  tunes: () => true,
  score: (locality, { tuning, draws, unit }) => fitMahalanobis(tuning(), draws, unit, locality),
});

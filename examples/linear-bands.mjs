// Three 90% bands around a linear regression of a time series, for nowcasting.mjs and synthetic-control.mjs.
// Successive rows are not exchangeable, so none of them has an exact guarantee here.

import { calibrateIntervals } from "leeway";
import { leastSquares, quantileLinear } from "leeway/learners";

function quantileBand(x, y) {
  const model = quantileLinear({ probabilities: [0.05, 0.95] }).fit(x, y);
  return (rows) => ({ lower: model.quantiles(rows, [0.05]).data, upper: model.quantiles(rows, [0.95]).data });
}

/** `x` and `y` are in time order. The bands are for counts, so they stop at 0. */
export function linearBands(x, y, fresh) {
  const gap = [...x, ...fresh].findIndex((row) => !row.every(Number.isFinite));
  if (gap >= 0) throw new Error(`Row ${gap + 1} of the series has an input that is not a number.`);
  const { prediction, ...linear } = leastSquares().fit(x, y).intervals(fresh, { level: 0.9 });

  // Calibrating on the rows that the quantiles were fitted to would change nothing, so the last third is held out.
  const cut = Math.floor((2 * y.length) / 3);
  const early = quantileBand(x.slice(0, cut), y.slice(0, cut));
  const calibration = calibrateIntervals({ actual: y.slice(cut), ...early(x.slice(cut)) }, { level: 0.9 });

  const counts = (values) => values.map((value) => Math.max(0, value));
  const clip = ({ lower, upper }) => ({ lower: counts(lower), upper: counts(upper) });
  const bands = {
    linear: clip(linear),
    quantile: clip(quantileBand(x, y)(fresh)),
    conformal: clip(calibration.predict(early(fresh))),
  };
  return { prediction: counts(prediction), bands };
}

export function showBands(bands, row) {
  const show = ([name, { lower, upper }]) => `${name} ${lower[row].toFixed(0)} to ${upper[row].toFixed(0)}`;
  return Object.entries(bands).map(show).join(", ");
}

// The measures of appendix H.1 that compare a model with a known truth. Samples are arrays of points.

import { mean } from "../../support/random.mjs";

const squaredDistance = (a, b) => a.reduce((total, value, k) => total + (value - b[k]) ** 2, 0);
const centerOf = (points) => points[0].map((_, k) => mean(points.map((point) => point[k])));

/** A Gaussian kernel estimate with Scott's bandwidth in each output. */
function kernelEstimate(points) {
  const factor = points.length ** (-1 / (points[0].length + 4));
  const widths = centerOf(points).map((center, k) => factor * Math.sqrt(mean(points.map((p) => (p[k] - center) ** 2))));
  const scale = (point) => point.map((value, k) => value / widths[k]);
  const [centers, area] = [
    points.map(scale),
    widths.reduce((total, width) => total * width * Math.sqrt(2 * Math.PI), 1),
  ];
  return (point) => {
    const scaled = scale(point);
    return Math.max(1e-300, mean(centers.map((center) => Math.exp(-squaredDistance(center, scaled) / 2))) / area);
  };
}

/** KDE-L1 and KDE-KL, averaged over further true `points`. */
export function kernelGaps(truth, draws, points) {
  const [right, found] = [truth, draws].map((sample) => points.map(kernelEstimate(sample)));
  return {
    l1: mean(right.map((height, i) => Math.abs(height - found[i]))),
    kl: mean(right.map((height, i) => Math.log(height / found[i]))),
  };
}

/** L2-UV in percent, from the true and the fitted images of the same ranks at one input. */
export function unexplainedVariance(truth, found) {
  const center = centerOf(truth);
  const error = mean(truth.map((point, i) => squaredDistance(point, found[i])));
  return (100 * error) / mean(truth.map((point) => squaredDistance(point, center)));
}

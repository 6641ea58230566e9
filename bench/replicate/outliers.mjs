// Outliers and inliers as Cabezas, Santos, Ramos and Izbicki find them: local outlier factors on a t-SNE map.

import { mean, seeded, vector } from "../support/random.mjs";

const PERPLEXITY = 30;
const NEIGHBORS = 20;

function standardized(rows) {
  const columns = rows[0].map((_, j) => {
    const center = mean(rows.map((row) => row[j]));
    return { center, scale: Math.sqrt(mean(rows.map((row) => (row[j] - center) ** 2))) || 1 };
  });
  return rows.map((row) => row.map((value, j) => (value - columns[j].center) / columns[j].scale));
}

/** Row `own`'s chance of picking each other row, under the Gaussian whose width gives the perplexity. */
function affinities(rows, own) {
  const squares = rows.map((row) => row.reduce((sum, value, j) => sum + (value - rows[own][j]) ** 2, 0));
  const nearest = Math.min(...squares.filter((_, i) => i !== own));
  let [low, high, shares] = [-20, 20, []];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    const weights = squares.map((square, i) => (i === own ? 0 : Math.exp((nearest - square) * Math.exp(middle))));
    const total = weights.reduce((a, b) => a + b);
    shares = weights.map((weight) => weight / total);
    const entropy = shares.reduce((sum, share) => sum - (share && share * Math.log(share)), 0);
    [low, high] = entropy > Math.log(PERPLEXITY) ? [middle, high] : [low, middle];
  }
  return shares;
}

/** Van der Maaten and Hinton, "Visualizing data using t-SNE", with exact gradients. */
function embed(rows, seed) {
  const count = rows.length;
  const chances = rows.map((_, own) => affinities(rows, own));
  const random = seeded(seed);
  const [map, speed] = [vector(2 * count, () => 1e-4 * random.normal()), new Float64Array(2 * count)];
  for (let step = 0; step < 600; step++) {
    const [pull, push] = [new Float64Array(2 * count), new Float64Array(2 * count)];
    let total = 0;
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < i; j++) {
        const closeness = 1 / (1 + (map[2 * i] - map[2 * j]) ** 2 + (map[2 * i + 1] - map[2 * j + 1]) ** 2);
        const affinity = (chances[i][j] + chances[j][i]) / (2 * count);
        total += 2 * closeness;
        for (let axis = 0; axis < 2; axis++) {
          const force = closeness * (map[2 * i + axis] - map[2 * j + axis]);
          pull[2 * i + axis] += affinity * force;
          pull[2 * j + axis] -= affinity * force;
          push[2 * i + axis] += closeness * force;
          push[2 * j + axis] -= closeness * force;
        }
      }
    }
    const [exaggeration, momentum] = step < 150 ? [4, 0.5] : [1, 0.8];
    for (let at = 0; at < map.length; at++) {
      speed[at] = momentum * speed[at] - count * (exaggeration * pull[at] - push[at] / total);
      map[at] += speed[at];
    }
  }
  return rows.map((_, i) => [map[2 * i], map[2 * i + 1]]);
}

/** Breunig, Kriegel, Ng and Sander, "LOF: identifying density-based local outliers". */
function outlierFactors(points) {
  const neighbors = points.map(([a, b], own) =>
    points
      .map(([c, d], row) => ({ row, distance: Math.hypot(a - c, b - d) }))
      .filter(({ row }) => row !== own)
      .sort((first, second) => first.distance - second.distance)
      .slice(0, NEIGHBORS),
  );
  const reach = ({ row, distance }) => Math.max(distance, neighbors[row].at(-1).distance);
  const densities = neighbors.map((near) => 1 / (mean(near.map(reach)) + 1e-10));
  return neighbors.map((near, own) => mean(near.map(({ row }) => densities[row])) / densities[own]);
}

/** For each row: "outlier" for the 5% with the largest factors, "inlier" for the 15% with the least, else "other". */
export function labelOutliers(rows, seed) {
  const factors = outlierFactors(embed(standardized(rows), seed));
  const sorted = factors.toSorted((a, b) => a - b);
  const [low, high] = [0.15, 0.95].map((share) => sorted[Math.floor(share * rows.length)]);
  return factors.map((factor) => (factor >= high ? "outlier" : factor < low ? "inlier" : "other"));
}

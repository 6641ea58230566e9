// The data, noise and metric of Quost and Denœux's experiments on fuzzy data.

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

export function cholesky(matrix) {
  const factor = matrix.map((row) => row.map(() => 0));
  for (const [i, row] of factor.entries()) {
    for (let j = 0; j <= i; j++) {
      const rest = matrix[i][j] - dot(row.slice(0, j), factor[j]);
      row[j] = i === j ? Math.sqrt(rest) : rest / factor[j][j];
    }
  }
  return factor;
}

/** Solves `factor * z = vector` for a lower triangular factor. */
export function whiten(factor, vector) {
  const z = [];
  for (const [i, row] of factor.entries()) z.push((vector[i] - dot(z, row)) / row[i]);
  return z;
}

function drawGaussian(random, mean, covariance) {
  const z = times(mean.length, random.normal);
  return cholesky(covariance).map((row, i) => mean[i] + dot(row, z));
}

/** Table 1 of the source. */
export function drawMixture(random, rows) {
  const components = [
    { mean: [2, 1], variances: [2, 1], covariance: 0 },
    { mean: [0, -2], variances: [1, 1.25], covariance: 0.5 },
    { mean: [-2, 1], variances: [1.5, 1.5], covariance: 0.75 },
  ];
  const labels = times(rows, () => random.pick([0.4, 0.25, 0.35]));
  const x = labels.map((label) => {
    const { mean, variances, covariance } = components[label];
    const matrix = times(2, (i) => times(2, (j) => (i === j ? variances[i] : covariance)));
    return drawGaussian(random, mean, matrix);
  });
  return { x, labels };
}

/** Each row gets `level` times an inverse-Wishart(columns + 2, I) covariance, and noise drawn from it. */
export function blur(random, x, level) {
  const columns = x[0].length;
  const covariance = x.map(() => {
    const draws = times(columns, () => times(columns + 2, random.normal));
    const factor = cholesky(draws.map((a) => draws.map((b) => dot(a, b))));
    const units = times(columns, (i) => times(columns, (j) => Number(i === j)));
    const inverse = units.map((unit) => whiten(factor, unit));
    return inverse.map((a) => inverse.map((b) => level * dot(a, b)));
  });
  return { center: x.map((row, i) => drawGaussian(random, row, covariance[i])), covariance };
}

export function adjustedRandIndex(first, second) {
  const pairs = (keys) => {
    const counts = new Map();
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
    return [...counts.values()].reduce((sum, count) => sum + (count * (count - 1)) / 2, 0);
  };
  const [a, b, both] = [first, second, first.map((label, i) => `${label} ${second[i]}`)].map(pairs);
  const expected = (2 * a * b) / (first.length * (first.length - 1));
  return (both - expected) / ((a + b) / 2 - expected);
}

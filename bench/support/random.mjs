// Seeded data for benchmarks and replications.

/** SplitMix32. */
export function seeded(seed) {
  let state = seed >>> 0;
  const uniform = () => {
    state = (state + 0x9e3779b9) | 0;
    let z = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return (((z ^ (z >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const below = (count) => Math.floor(uniform() * count);
  const shuffled = (items) => {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = below(i + 1);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  };
  /** An index drawn with the given probabilities. */
  const pick = (probabilities) => {
    let [left, index] = [uniform(), 0];
    for (; index < probabilities.length - 1 && left >= probabilities[index]; index++) left -= probabilities[index];
    return index;
  };
  return { uniform, normal, below, pick, shuffled };
}

export function vector(length, make) {
  return Float64Array.from({ length }, (_, index) => make(index));
}

export function matrix(rows, columns, make) {
  return { data: vector(rows * columns, (i) => make(Math.floor(i / columns), i % columns)), rows, columns };
}

export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

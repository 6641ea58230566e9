/** The distribution function of Beta(a, b) for whole parameters, as a binomial tail. A zero gives a point mass. */
export function betaCdf(a: number, b: number, x: number): number {
  const trials = a + b - 1;
  let [sum, choices] = [0, 1];
  for (let successes = 0; successes <= trials; successes++) {
    if (successes >= a) sum += choices * x ** successes * (1 - x) ** (trials - successes);
    choices *= (trials - successes) / (successes + 1);
  }
  return sum;
}

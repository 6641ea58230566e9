// The simulated laws of "Neural Optimal Transport Meets Multivariate Conformal Prediction", appendix H.2.

const between = (random, low, high) => low + (high - low) * random.uniform();

export const banana = {
  input: (random) => between(random, 0.8, 3.2),
  outcome(random, x) {
    const [z, angle] = [between(random, -Math.PI, Math.PI), between(random, 0, 2 * Math.PI)];
    const radius = between(random, -0.1, 0.1);
    return [(1 - Math.cos(z)) / 2 + radius * Math.sin(angle) + Math.sin(x), z / x + radius * Math.cos(angle)];
  },
};

/** As in the authors' code: the printed form leaves the angle undefined, and has 3 cos 3θ. */
export const star = {
  input: (random) => between(random, 0, (2 * Math.PI) / 3),
  outcome(random, x) {
    const [a, b] = [random.normal(), random.normal()];
    const angle = Math.atan2(b, a);
    const radius = Math.hypot(a, b) * (1 + Math.cos(3 * angle));
    return [radius * Math.cos(angle + x), radius * Math.sin(angle + x)];
  },
};

export const glasses = {
  input: (random) => random.uniform(),
  outcome(random, x) {
    const wave = 5 * Math.sin(3 * Math.PI * x) + random.uniform() ** 2;
    return [2.5 + (random.uniform() < 0.5 ? wave : -wave)];
  },
};

/** Neal's funnel, which ignores the input. */
export const funnel = (outputs) => ({
  input: (random) => random.uniform(),
  outcome(random) {
    const logVariance = 3 * random.normal();
    return Array.from({ length: outputs }, (_, k) => (k ? Math.exp(logVariance / 2) * random.normal() : logVariance));
  },
});

/** The "convex" version of a law: a model fitted to it is taken as the truth, so that the true map is known. */
export function convexVersion(law, model) {
  const quantile = (x, rank) => Array.from(model.distribution([x]).fromLatent([rank]).data);
  return {
    input: law.input,
    quantile,
    outcome: (random, x) => quantile(x, Array.from({ length: model.outputs }, random.normal)),
  };
}

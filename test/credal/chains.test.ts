import { impreciseChain, impreciseHmm } from "leeway/credal";
import { load, save } from "leeway/store";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../support/check-contract.js";
import { mean, seeded, times } from "../support/random.js";

const close = (values: number[], digits = 9) => values.map((value) => expect.closeTo(value, digits));
const ends = ({ lower, upper }) => [...(lower.data ?? lower), ...(upper.data ?? upper)];
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const row = ({ data, columns }, index: number): number[] => [...data.subarray(index * columns, (index + 1) * columns)];
const COUNTS = [
  [5, 2, 0],
  [1, 3, 2],
  [1, 0, 8],
];

describe("impreciseChain", () => {
  it("has the closed form of two states, from counts or from intervals", () => {
    // With P(0 to 1) in [a, A], P(1 to 0) in [b, B] and A + B <= 1, state 1 lies in [a / (a + B), A / (A + b)].
    const chain = impreciseChain({ counts: { data: [6, 2, 3, 4], rows: 2, columns: 2 } });
    expect(ends(chain.transitions())).toEqual(close([6 / 9, 2 / 9, 3 / 8, 4 / 8, 7 / 9, 3 / 9, 4 / 8, 5 / 8]));
    for (const same of [chain, impreciseChain(chain.transitions()), load(save(chain))]) {
      expect(ends(same.stationary())).toEqual(close([9 / 17, 4 / 13, 9 / 13, 8 / 17]));
    }
  });

  it("matches exact fractions for three states", () => {
    const chain = impreciseChain({ counts: COUNTS });
    expect(ends(chain.stationary())).toEqual(close([16 / 73, 7 / 73, 10 / 33, 16 / 33, 5 / 14, 50 / 73]));
    for (const bounding of ["state-bounds", "direct"] as const) {
      expect(ends(chain.longRunMean([0, 1, 3], { bounding }))).toEqual(close([37 / 33, 157 / 73]));
    }
    expect(ends(chain.expectation([0, 1, 3]))).toEqual(close([2 / 8, 9 / 7, 24 / 10, 5 / 8, 12 / 7, 27 / 10]));
  });

  it("contaminates relative frequencies", () => {
    const { lower, upper } = impreciseChain({ counts: COUNTS }, { contamination: 0.03 }).transitions();
    expect(row(lower, 1)).toEqual(close([0.97 / 6, 0.97 / 2, 0.97 / 3]));
    expect(row(upper, 1)).toEqual(close(row(lower, 1).map((low) => low + 0.03)));
  });

  it("nests the means of fixed matrices, the direct box, the box of state bounds and that of a stronger prior", () => {
    const random = seeded(1);
    let strictly = 0;
    for (let trial = 0; trial < 30; trial++) {
      const [counts, values] = [times(4, () => times(4, () => 1 + random.below(6))), times(4, random.normal)];
      const box = (priorStrength, bounding) =>
        ends(impreciseChain({ counts }, { priorStrength }).longRunMean(values, { bounding }));
      const matrix = counts.map((from) => {
        const extra = random.below(4);
        return from.map((count, to) => (count + Number(to === extra)) / (sum(from) + 1));
      });
      let law = [1, 0, 0, 0];
      for (let step = 0; step < 200; step++) law = times(4, (to) => sum(law.map((p, from) => p * matrix[from][to])));
      const fixed = sum(law.map((p, state) => p * values[state]));
      const nested = [[fixed, fixed], box(1, "direct"), box(1, "state-bounds"), box(2, "state-bounds")];
      for (const [index, [low, high]] of nested.slice(1).entries()) {
        expect(Math.min(nested[index][0] - low, high - nested[index][1])).toBeGreaterThan(-1e-9);
      }
      strictly += Number(nested[2][1] - nested[1][1] > 1e-6);
    }
    expect(strictly).toBeGreaterThan(0);
  });

  it("settles on periodic and reducible chains, and warns of one that barely mixes", () => {
    const precise = (data, initial?) =>
      impreciseChain({ counts: { data, rows: 2, columns: 2 }, initial }, { priorStrength: 0 }).stationary();
    expect(ends(precise([0, 4, 4, 0]))).toEqual(close([0.5, 0.5, 0.5, 0.5]));
    expect(ends(precise([4, 0, 0, 4], [1, 3]))).toEqual(close([0.25, 0.75, 0.25, 0.75]));
    expect(precise([4, 0, 0, 4]).warnings).toEqual([]);
    expect(precise([1e9, 1, 1, 1e9]).warnings).toMatchObject([{ code: "not-converged" }]);
  });

  it("refuses what is not a chain", () => {
    expectRefusal(() => impreciseChain({ counts: [[1, 2]] }), /square/);
    expectRefusal(() => impreciseChain({ counts: [[-1]] }), /-1/);
    expectRefusal(() => impreciseChain({ lower: [[0.2]], upper: [[0.4]] }), /Row 0/);
    expectRefusal(() => impreciseChain({ counts: COUNTS }, { priorStrength: 1, contamination: 0.1 }), /not both/);
    expectRefusal(() => impreciseChain({ counts: COUNTS }).longRunMean([1, 2]), /3 states/);
  });
});

describe("impreciseHmm", () => {
  it("counts the transitions of states that can be seen", () => {
    const model = load(save(impreciseHmm([0, 0, 0, 5, 5, 0, 0, 5], { priorStrength: 1 })));
    expect([...model.counts.initial, ...model.counts.transitions.data]).toEqual(close([1, 0, 3, 2, 1, 1]));
    expect(ends(model.descriptor())).toEqual(close([5 / 3, 3]));
  });

  it.each(["diagonal", "full"] as const)("never lowers the likelihood with %s covariances", (covariance) => {
    const random = seeded(2);
    for (const length of [4, 12, 60]) {
      const frames = times(length, () => times(5, random.normal));
      const { history } = impreciseHmm(frames, { states: 3, covariance, tolerance: 0 });
      expect(history.length).toBeGreaterThan(1);
      for (let i = 1; i < history.length; i++) expect(history[i]).toBeGreaterThan(history[i - 1] - 1e-9);
    }
  });

  it("is the Gaussian of the sample with one state", () => {
    const frames = times(4, (i) => [[2, -2, 1, -1][i], [2, -2, -1, 1][i]]);
    const model = impreciseHmm(frames, { states: 1, covariance: "full" });
    expect([...model.covariances.data]).toEqual(close([2.5, 1.5, 1.5, 2.5]));
    expect(model.logLikelihood([[1, 1]]).precise).toBeCloseTo(-Math.log(4 * Math.PI) - 0.25, 9);
  });

  it("bounds the likelihood by the extremes over every choice of vertices at every step", () => {
    const model = impreciseHmm([0, 1, 0.5, 2, 3, 1, 0, 2.5, 3], { priorStrength: 2, iterations: 2 });
    const [query, { lower, upper }, first] = [[0.4, 2, 1.2], model.chain.transitions(), model.chain.initial()];
    const density = (state, time) => {
      const variance = model.covariances.data[state];
      return (
        Math.exp(-((query[time] - model.means.data[state]) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance)
      );
    };
    const likelihoods = times(32, (choice) => {
      const law = (bit, low, high) => ((choice >> bit) & 1 ? [low, 1 - low] : [high, 1 - high]);
      let forward = law(0, first.lower[0], first.upper[0]).map((p, state) => p * density(state, 0));
      for (const time of [1, 2]) {
        const rows = times(2, (from) => law(2 * time + from - 1, lower.data[2 * from], upper.data[2 * from]));
        forward = times(2, (to) => density(to, time) * sum(forward.map((p, from) => p * rows[from][to])));
      }
      return Math.log(sum(forward));
    });
    const found = model.logLikelihood(query);
    expect([found.lower, found.upper]).toEqual(close([Math.min(...likelihoods), Math.max(...likelihoods)]));
  });

  it("finds separate clusters by spectroscopy", () => {
    const random = seeded(3);
    const frames = times(150, (time) => [20 * Math.floor(time / 50) + random.normal(), random.normal()]);
    const { means } = impreciseHmm(frames, { states: "spectroscopy", bandwidth: 2 });
    const centers = times(3, (k) => mean(frames.slice(50 * k, 50 * k + 50).map(([x]) => x)));
    expect(times(means.rows, (state) => row(means, state)[0])).toEqual(close(centers));
    expect(impreciseHmm(frames, { states: "spectroscopy" }).chain.states).toBeGreaterThanOrEqual(3);
  });

  it("copes with one frame, equal frames, and a state seen only last", () => {
    for (const states of [3, "spectroscopy"] as const) {
      for (const frames of [[7], [7, 7, 7]])
        expect(ends(impreciseHmm(frames, { states }).descriptor())).toEqual(close([7, 7]));
    }
    // Nothing is known of the last state, so the chain can wait there and leave at any chosen step.
    expect(ends(impreciseHmm([0, 0, 0, 9], { priorStrength: 1 }).descriptor())).toEqual(close([0, 9]));
    expect(ends(impreciseHmm([0, 0, 0, 9], { priorStrength: 0 }).descriptor())).toEqual(close([3.6, 3.6]));
    expectRefusal(() => impreciseHmm([]), /empty/);
    expectRefusal(() => impreciseHmm([1e300, 0]), /too large/);
  });
});

import { credalPredictions, likelihoodCut } from "leeway/credal";
import { load, save } from "leeway/store";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../support/check-contract.js";
import { seeded, softmax, times } from "../support/random.js";

const entropyOf = (shares: number[]) => shares.reduce((total, share) => total - share * Math.log(share), 0);

describe("likelihoodCut", () => {
  // Bernoulli models of 6 successes in 10. The ends of each cut solve p^6 (1 - p)^4 = cut * 0.6^6 * 0.4^4.
  const actual = times(10, (row) => Number(row < 6));
  const coins = (chances: number[]) => ({ members: chances.map((p) => times(10, () => [1 - p, p])), actual });

  it.each([
    ["total", 0.9, 0.527855, 0.669353],
    ["total", 0.8, 0.494694, 0.699435],
    ["total", 0.5, 0.41476, 0.767511],
    ["per-row", 0.9, 0.373059, 0.800567],
  ] as const)("keeps the coins within the %s cut at %d", (likelihood, cut, low, high) => {
    const chances = [low - 2e-6, low + 2e-6, 0.6, high - 2e-6, high + 2e-6, 0];
    expect(likelihoodCut(coins(chances), { cut, likelihood }).kept).toEqual([1, 2, 3]);
  });

  it("takes probabilities or log-likelihoods", () => {
    expect(likelihoodCut(coins([0.5, 0.6]), { likelihood: "total" }).relative[0]).toBeCloseTo(0.817622, 6);
    expect(likelihoodCut({ logLikelihoods: [-1e4, -10_010], rows: 100 }).relative[1]).toBeCloseTo(Math.exp(-0.1), 12);
    expectRefusal(() => likelihoodCut(coins([0, 1])), /finite/);
    expectRefusal(() => likelihoodCut(coins([2])), /not a probability/);
    expectRefusal(() => likelihoodCut({ logLikelihoods: [-1] } as never), /rows/);
  });
});

describe("credalPredictions", () => {
  it("finds the entropies at the best vertex and by water filling", () => {
    const predictions = credalPredictions({ lower: [[0.1, 0.2, 0.1]], upper: [[0.6, 0.5, 0.3]] });
    const { lower, upper, gap } = load(save(predictions)).entropy();
    expect(lower[0] / Math.LN2).toBeCloseTo(1.295462, 6);
    expect(upper[0] / Math.LN2).toBeCloseTo(1.581291, 6);
    expect(gap[0]).toBe(upper[0] - lower[0]);
    // The first lower bound cannot be reached, since the others take at most 0.8.
    expect(predictions.bounds().lower.data[0]).toBeCloseTo(0.2, 12);
    expect(predictions.at(0).entropy().lower).toBe(lower[0]);
  });

  it("holds every mixture of the members, within its entropy bounds, in a hull inside the box", () => {
    const random = seeded(1);
    const draw = (size: number) => softmax(times(size, random.normal));
    const members = times(6, () => times(80, () => draw(4)));
    const [box, hull] = (["box", "hull"] as const).map((shape) => credalPredictions({ members }, { shape }));
    const mixtures = times(80, (row) => {
      const weights = draw(6);
      return times(4, (k) => weights.reduce((total, weight, member) => total + weight * members[member][row][k], 0));
    });
    const strangers = times(80, () => draw(4));
    for (const predictions of [box, hull]) {
      expect(predictions.evaluate(mixtures).coverage).toBe(1);
      const { lower, upper } = predictions.entropy();
      for (const points of [mixtures, strangers]) {
        const isInRange = (row: number) => lower[row] <= entropyOf(points[row]) && entropyOf(points[row]) <= upper[row];
        expect(predictions.contains(points).every((isInside, row) => !isInside || isInRange(row))).toBe(true);
      }
      expect(predictions.sets()).toEqual(times(80, (row) => predictions.at(row).decide()));
    }
    const [wide, narrow] = [box, hull].map((predictions) => predictions.evaluate(strangers));
    expect(narrow.coverage).toBeLessThan(wide.coverage);
    expect(narrow.efficiency).toBe(wide.efficiency);
    expect(credalPredictions({ members: [mixtures] }).evaluate(strangers).efficiency).toBeCloseTo(1, 12);
  });

  it("trims the members farthest from the mean, down to one", () => {
    const members = [0.1, 0.5, 0.6, 0.7].map((p) => [[p, 1 - p]]);
    const range = (trim: number) =>
      Object.values(credalPredictions({ members }, { trim }).bounds()).map(({ data }) => data[0]);
    expect([0, 0.25, 0.5, 1].flatMap(range)).toEqual(
      [0.1, 0.7, 0.5, 0.7, 0.5, 0.6, 0.5, 0.5].map((p) => expect.closeTo(p, 12)),
    );
  });

  it("gives the intersection probability, and covers a zero only within a tolerance", () => {
    const members = [[[0.9998, 0.0001, 0.0001]], [[0.4, 0.3, 0.3]]];
    const predictions = credalPredictions({ members, classes: ["a", "b", "c"] });
    expect(predictions.probabilities().data[0]).toBeCloseTo(0.6999, 12);
    expect([predictions.bestGuess(), predictions.sets()]).toEqual([["a"], [["a"]]]);
    expect([0, 5e-4].flatMap((tolerance) => predictions.contains([[1, 0, 0]], { tolerance }))).toEqual([false, true]);
  });

  it("names the place of bad input", () => {
    expectRefusal(() => credalPredictions({ members: [[[0.5, 0.5]], [[2, 3]]] }), /members\[1\]\[0\]/);
    expectRefusal(() => credalPredictions({ members: [[[1, 0]], []] }), /members\[1\] has 0 rows/);
    expectRefusal(() => credalPredictions({ members: [] }), /empty/);
    expectRefusal(() => credalPredictions({ lower: [[0.6, 0.6]], upper: [[1, 1]] }), /Row 0/);
    expectRefusal(() => credalPredictions({ members: [[[1, 0]]] }).at(1), /row/);
  });
});

import { intervalMetrics, setMetrics } from "leeway/metrics";
import { expect, it } from "vitest";

it("scores intervals as Winkler does, overall and by group", () => {
  const data = { actual: [1, 5, -1], lower: [0, 0, 0], upper: [2, 4, 3], group: ["b", "a", "b"] };
  const { groups, ...overall } = intervalMetrics(data, { level: 0.5 });
  expect(overall).toMatchObject({ rows: 3, coverage: 1 / 3, meanWidth: 3, intervalScore: (2 + 8 + 7) / 3 });
  expect(groups).toMatchObject([
    { group: "a", rows: 1, coverage: 0, meanWidth: 4 },
    { group: "b", rows: 2, coverage: 0.5, meanWidth: 2.5 },
  ]);
});

it("gives unbounded intervals an infinite width, not NaN", () => {
  const metrics = intervalMetrics({ actual: [1], lower: [-Infinity], upper: [Infinity] });
  expect(metrics).toMatchObject({ coverage: 1, meanWidth: Infinity, intervalScore: Infinity });
});

it("values a correct pair at 0.5, 0.65 and 0.8", () => {
  const metrics = setMetrics({ actual: [..."aaaa"], set: [["a"], ["b"], ["a", "b"], []] });
  expect(metrics).toMatchObject({ coverage: 0.5, meanSize: 1, determinacy: 0.5, singleAccuracy: 0.5, setAccuracy: 1 });
  expect([metrics.discountedAccuracy, metrics.u65, metrics.u80]).toEqual(
    [1.5, 1.65, 1.8].map((sum) => expect.closeTo(sum / 4, 12)),
  );
  expect(setMetrics({ actual: ["a"], set: [["a"]] }).setAccuracy).toBeNull();
});

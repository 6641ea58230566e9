import { dempster, observePoints, polytopeFromPoints, samplePoints } from "leeway/dempster";
import { load, save } from "leeway/store";
import { expect, it } from "vitest";
import { expectRefusal } from "../../../../test/support/check-contract.js";
import { mean, seeded, times } from "../../../../test/support/random.js";

const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);
const canonical = (points) =>
  [...new Set(points.map((point) => point.map((x) => Math.abs(x).toFixed(7)).join()))].sort();

function determinant([first, ...rest]) {
  if (!first) return 1;
  const minor = (column) => determinant(rest.map((row) => row.filter((_, k) => k !== column)));
  return first.reduce((sum, entry, column) => sum + (-1) ** column * entry * minor(column), 0);
}

/** Makes every three inequalities of four categories tight, by Cramer's rule, and keeps the feasible solutions. */
function bruteForceVertices({ coefficients, bounds }) {
  const rows = coefficients.slice(0, -2);
  const triples = rows.flatMap((a, i) => rows.slice(0, i).flatMap((b, j) => rows.slice(0, j).map((c) => [a, b, c])));
  const solve = (tight) => times(4, (k) => determinant([times(4, (l) => Number(l === k)), ...tight]));
  return triples
    .map(solve)
    .filter((ray) => Math.abs(dot(ray, [1, 1, 1, 1])) > 1e-9)
    .map((ray) => ray.map((entry) => entry / dot(ray, [1, 1, 1, 1])))
    .filter((point) => coefficients.every((row, i) => dot(row, point) <= bounds[i] + 1e-11));
}

it.each([[[7, 2, 8, 3]], [[3, 0, 2, 0]], [[0, 0, 0, 0]]])("matches brute force on the half-spaces of %j", (counts) => {
  const inference = dempster(counts, { draws: 8 });
  const { lower, upper } = inference.ranges("c1 - 2 * c2 + 0.5 * c3");
  for (const [i, polytope] of inference.polytopes(8).entries()) {
    const corners = bruteForceVertices(polytope.halfSpaces());
    expect(canonical(polytope.vertices())).toEqual(canonical(corners));
    expect(polytope.vertices().filter((vertex) => polytope.contains(vertex))).toHaveLength(canonical(corners).length);
    const values = corners.map((corner) => dot(corner, [1, -2, 0.5, 0]));
    expect(lower[i]).toBeCloseTo(Math.min(...values), 10);
    expect(upper[i]).toBeCloseTo(Math.max(...values), 10);
    expect(polytope.extreme("c2")[1]).toBeCloseTo(Math.max(...corners.map((corner) => corner[1])), 10);
    expect(polytope.extreme("c2", "smallest")[1]).toBeCloseTo(Math.min(...corners.map((corner) => corner[1])), 10);
  }
});

it("hands out the points of the published sampler, which rebuild the polytope", () => {
  const [polytope] = dempster({ a: 2, b: 0, c: 3 }, { method: "gibbs-points" }).polytopes(1);
  const [{ categories, points }, observations] = [load(save(polytope)), [..."aaccc"]];
  expect(polytopeFromPoints({ categories, observations, points }).ratios).toEqual(polytope.ratios);
  const [a, b, c] = times(3, (k) => mean(polytope.vertices().map((vertex) => vertex[k])));
  expect(observePoints({ a, b, c }, points)).toEqual(observations);
});

it("turns uniform points into observations with the given probabilities, and back", () => {
  const [random, theta] = [seeded(1), { a: 0.5, b: 0.3, c: 0.2 }];
  const uniform = times(10_000, () => {
    const [low, high] = [random.uniform(), random.uniform()].sort((x, y) => x - y);
    return [low, high - low, 1 - high];
  });
  const observations = observePoints(theta, uniform);
  expect(Math.abs(mean(observations.map((name) => Number(name === "b"))) - 0.3)).toBeLessThan(0.018);
  const points = samplePoints(theta, observations);
  expect(observePoints(theta, points)).toEqual(observations);
  // Together the pieces are uniform again, and a uniform coordinate is below 1/2 three times in four.
  expect(Math.abs(mean(points.map(([a]) => Number(a < 0.5))) - 0.75)).toBeLessThan(0.018);
  expectRefusal(() => samplePoints({ a: 1, b: 0 }, ["b"]), /probability is 0/);
});

it("is empty when no probabilities explain the points", () => {
  const points = [0.7, 0.2].map((a) => [a, 1 - a]);
  const polytope = polytopeFromPoints({ categories: ["a", "b"], observations: ["a", "b"], points });
  expect([polytope.isEmpty(), polytope.vertices()]).toEqual([true, []]);
  expectRefusal(() => polytope.extreme("a"), /is empty/);
});

it("refuses to list the vertices of many categories", () => {
  const [polytope] = dempster(times(11, () => 2)).polytopes(1);
  expect(expectRefusal(() => polytope.vertices()).code).toBe("too-large");
});

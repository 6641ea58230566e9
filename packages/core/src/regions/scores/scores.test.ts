/** Each score against a hand computation or a plain loop. Coverage is checked with all other methods'. */

import { fitRegions } from "leeway";
import { gaussianDistribution, mixtureDistribution } from "leeway/density";
import { distributionalForest, quantileForest } from "leeway/learners";
import { calibrateRegions, regionMetrics } from "leeway/regions";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../../test/support/check-contract.js";
import { mean, seeded, times } from "../../../../../test/support/random.js";

const zeros = (rows, outputs) => times(rows, () => times(outputs, () => 0));
const sum = (values) => values.reduce((a, b) => a + b, 0);
const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const standard = (rows, outputs) => gaussianDistribution({ mean: zeros(rows, outputs), deviation: 1 });
const packed = (points) => ({ data: Float64Array.from(points.flat()), rows: 1, count: points.length, outputs: 2 });

describe("boxes", () => {
  it("M-CP moves every side by one amount, which may be negative, and hyperrectangles move each by its width", () => {
    const band = (rows) => ({ lower: times(rows, () => [-2, -10]), upper: times(rows, () => [2, 10]) });
    const actual = [0, 0.5, 1, 3].map((value) => [value, 0]);
    const upper = (method) =>
      calibrateRegions({ actual, ...band(4) }, { method, level: 0.6 })
        .predict(band(1))
        .region(0).upper;
    expect([upper("m-cp"), upper("hyperrectangle")]).toEqual([near([1, 9]), near([1, 5])]);
  });

  it.each(["standardized-max", "copula", "copula-heuristic"])("%s finds the box of independent errors", (joint) => {
    // Uniform errors reach √0.81 of their range.
    const random = seeded(1);
    const actual = times(4000, () => [random.uniform(), 100 * random.uniform()]);
    const calibration = calibrateRegions(
      { actual, prediction: zeros(4000, 2) },
      { method: "m-cp", joint, level: 0.81 },
    );
    const [narrow, wide] = calibration.predict({ prediction: zeros(1, 2) }).region(0).upper;
    expect([narrow, wide / 100]).toEqual(near([0.9, 0.9], 1.4));
  });

  it("CopulaCPTS as printed reaches the zero of its loss, and covers no more", () => {
    const random = seeded(2);
    const actual = times(2000, () => times(3, random.normal));
    const prediction = zeros(2000, 3);
    const regions = calibrateRegions({ actual, prediction }, { method: "copula-heuristic", tuningShare: 0.05 }).predict(
      {
        prediction,
      },
    );
    // 1,711 of the 1,900 calibration rows, and any number of the 100 tuning rows that a 90% box would hold.
    const held = sum(regions.contains(actual).map(Number)) - 1711;
    expect(Math.abs(held - 90)).toBeLessThanOrEqual(10);
  });
});

describe("balls", () => {
  const random = seeded(3);
  const cloud = (count) => times(count, () => times(2, random.normal));

  it("HD-PCP keeps the densest draws, and from a list the count with the smallest regions", () => {
    const outputs = (rows) => ({
      samples: times(rows, () => [[50, 50], ...cloud(2), [-50, 50]]),
      logDensity: times(rows, () => [-9, -2, -1, -8]),
    });
    const [data, fresh] = [{ actual: cloud(200), ...outputs(200) }, outputs(1)];
    for (const keep of [2, [4, 2, 3]]) {
      const { centers } = calibrateRegions(data, { method: "hd-pcp", keep }).predict(fresh).region(0);
      expect(centers).toEqual([fresh.samples[0][2], fresh.samples[0][1]]);
    }
  });

  it("STDQR keeps the level's share of draws, those nearest the latent origin", () => {
    const [all, kept] = ["pcp", "stdqr"].map((method) =>
      calibrateRegions({ actual: cloud(50), distribution: standard(50, 2) }, { method, level: 0.7, draws: 90 })
        .predict({ distribution: standard(1, 2) })
        .region(0),
    );
    expect(kept.centers).toEqual(all.centers.sort((a, b) => Math.hypot(...a) - Math.hypot(...b)).slice(0, 63));
  });

  it("CP²-PCP gives each row a radius in proportion to that of its own draws", () => {
    const data = { actual: [1, -4, 3, 8], samples: times(4, () => [0, 2]) };
    const regions = calibrateRegions(data, { method: "cp2-pcp", level: 0.6 }).predict({ samples: [[10, 15]] });
    expect(regions.region(0).intervals).toEqual([near([0, 20])]);
  });

  it("ranked radii order the draws by their mean distance to the nearest third", () => {
    // Each outcome is next to one of its draws, so that many small balls cover best.
    const samples = times(100, () => cloud(12));
    const [draws, data] = [cloud(12), { actual: samples.map(([[a, b]]) => [a + 1e-3 * random.normal(), b]), samples }];
    const gaps = ([a, b]) => draws.map(([x, y]) => Math.hypot(x - a, y - b)).sort((p, q) => p - q);
    const order = [...draws].sort((a, b) => sum(gaps(a).slice(0, 4)) - sum(gaps(b).slice(0, 4)));
    const { centers } = calibrateRegions(data, { method: "ranked-pcp-heuristic" })
      .predict({ samples: [draws] })
      .region(0);
    expect(centers.length).toBeGreaterThan(6);
    expect(centers).toEqual(order.filter(([x]) => centers.some(([found]) => found === x)));
  });

  it("ranked radii are smaller than equal ones where tails are heavy", () => {
    // Student's law with three degrees of freedom, where plain simulation gives tapering radii 0.73 of PCP's area.
    const shrink = (point, size) => point.map((value) => (value * Math.sqrt(3)) / size);
    const draw = (rows) => cloud(rows).map((point) => shrink(point, Math.hypot(...times(3, random.normal))));
    const rowsOf = (rows) => ({ actual: draw(rows), samples: times(rows, () => draw(20)) });
    const [data, { actual, samples }] = [rowsOf(1500), rowsOf(1000)];
    const [equal, ranked] = ["pcp", "ranked-pcp"].map((method) =>
      regionMetrics({ actual, regions: calibrateRegions(data, { method }).predict({ samples }) }),
    );
    expect(ranked.coverage).toBeGreaterThan(0.86);
    expect(ranked.meanVolume).toBeLessThan(0.9 * equal.meanVolume);
  });
});

describe("the great-circle distance", () => {
  const [random, radians] = [seeded(4), Math.PI / 180];
  /** The spherical law of cosines. */
  const arc = ([a, b], [c, d]) =>
    Math.acos(
      Math.sin(a * radians) * Math.sin(c * radians) +
        Math.cos(a * radians) * Math.cos(c * radians) * Math.cos((b - d) * radians),
    ) / radians;
  const place = () => [55 + 20 * random.uniform(), ((330 + 60 * random.uniform()) % 360) - 180];
  const data = { actual: times(99, place), samples: times(99, () => times(5, place)) };

  it("is calibrated as the law of cosines gives it, across the date line", () => {
    const scores = data.actual.map((y, row) => Math.min(...data.samples[row].map((draw) => arc(y, draw))));
    const regions = calibrateRegions(data, { method: "pcp", distance: "great-circle" }).predict({
      samples: [data.samples[0]],
    });
    const radius = scores.sort((a, b) => a - b)[89];
    expect(regions.region(0)).toEqual({ shape: "caps", centers: data.samples[0], radii: near(times(5, () => radius)) });
  });

  it.each(["pcp", "ranked-pcp-heuristic"])("gives %s the members, area and bounds of a count on a grid", (method) => {
    const samples = [times(5, (i) => [60 + 3 * i, 20 * i * (i % 2)])];
    const regions = calibrateRegions(data, { method, distance: "great-circle" }).predict({ samples });
    const { centers, radii } = regions.region(0);
    const grid = times(120 * 360, (i) => [30.25 + Math.floor(i / 360) / 2, -59.75 + (i % 360) / 2]);
    const isInside = grid.map((point) => centers.some((center, i) => arc(point, center) <= radii[i]));
    expect(regions.contains(packed(grid)).join()).toBe(isInside.join());
    const inside = grid.filter((_, i) => isInside[i]);
    const area = sum(inside.map(([latitude]) => Math.cos(latitude * radians) / 4));
    expect(regions.volume({ draws: 20_000 }).volume[0] / area).toBeCloseTo(1, 1.5);
    const { lower, upper } = regions.bounds();
    const ends = [Math.min, Math.max].flatMap((end) => [0, 1].map((k) => end(...inside.map((point) => point[k]))));
    expect([...lower.data, ...upper.data]).toEqual(near(ends, 0));
  });

  it("bounds a cap over the pole, gives the whole globe from too few rows, and refuses what is no place", () => {
    const options = { method: "pcp", distance: "great-circle" };
    const polar = calibrateRegions(data, options).predict({ samples: [times(5, () => [89, 0])] });
    expect([polar.bounds().upper.data, polar.contains([[89, 180]])]).toEqual([Float64Array.of(90, 180), [true]]);
    const all = calibrateRegions(data, { ...options, level: 0.999 }).predict({ samples: [data.samples[0]] });
    expect([all.region(0).shape, all.volume().volume[0]]).toEqual(["everything", expect.closeTo(41_252.96, 1)]);
    const swapped = { ...data, actual: data.actual.map(([latitude, longitude]) => [longitude, latitude]) };
    expectRefusal(() => calibrateRegions(swapped, options), /latitude must be from -90 to 90/);
    expectRefusal(() => calibrateRegions(data, { ...options, partition: [[0], [1]] }), /two outputs/);
  });
});

it("the largest block norm gives a product of latent balls", () => {
  const actual = times(4, (i) => [0.6 * (i + 1), 0.8 * (i + 1), 0.5]);
  const regions = calibrateRegions(
    { actual, distribution: standard(4, 3) },
    { method: "l-cp", latentBlock: 2, level: 0.6 },
  ).predict({ distribution: standard(1, 3) });
  // A cylinder of radius 3 and height 6.
  expect(regions.volume().volume[0]).toBeCloseTo(Math.PI * 9 * 6, 8);
});

it("a local ellipsoid blends the covariance of its neighbors with that of all rows", () => {
  const x = times(400, (row) => row % 2);
  const actual = x.map((isWide, row) => [isWide ? 3 : 1, row % 4 < 2 ? 1 : -1]);
  const [quiet, noisy] = [0, 1].map(
    (at) =>
      calibrateRegions({ actual, prediction: zeros(400, 2), x }, { method: "local-ellipsoid", neighbors: 50 })
        .predict({ prediction: zeros(1, 2), x: [at] })
        .region(0).covariance[0][0],
  );
  expect([noisy - quiet, quiet]).toEqual([expect.closeTo(0.95 * 8, 9), expect.closeTo(0.95 + 0.05 * 5, 1)]);
});

describe("a distribution of one's own", () => {
  const law = (rows) =>
    mixtureDistribution({ weights: times(rows, () => [1, 2]), mean: times(rows, (i) => [i, 0, i, 5]), deviation: 1 });

  it.each(["c-pcp", "ranked-pcp"])(
    "is asked a block at a time by %s if it has takeRows, to the same effect",
    (method) => {
      const actual = times(600, (i) => [i + Math.sin(i), 5 * (i % 2)]);
      const [divided, whole] = [true, false].map((isDivisible) => {
        let largest = 0;
        const wrap = (of) => ({
          rows: of.rows,
          outputs: 2,
          sample(count, options) {
            largest = Math.max(largest, of.rows);
            return of.sample(count, options);
          },
          ...(isDivisible && { takeRows: (indices) => wrap(of.takeRows(indices)) }),
        });
        const distribution = wrap(law(600));
        const calibration = calibrateRegions({ actual, distribution }, { method, draws: 10, referenceDraws: 30 });
        return { bounds: calibration.predict({ distribution }).bounds(), largest };
      });
      expect([divided.largest <= 300, whole.largest]).toEqual([true, 600]);
      expect(divided.bounds).toEqual(whole.bounds);
    },
  );

  it("keeps the keys of Gaussians, and is refused if its rows are wrong", () => {
    const distribution = gaussianDistribution({ mean: zeros(20, 2), deviation: 1, keys: times(20, (row) => row) });
    const regions = calibrateRegions({ actual: zeros(20, 2), distribution }, { method: "pcp" }).predict({
      distribution,
    });
    expect(regions.region(0).centers).not.toEqual(regions.region(1).centers);
    expectRefusal(() => distribution.takeRows([20]), /indices\[0\]/);
    const stubborn = { rows: 20, outputs: 2, takeRows: () => distribution };
    expectRefusal(
      () => calibrateRegions({ actual: zeros(20, 2), distribution: stubborn }, { method: "ranked-pcp" }),
      /takeRows/,
    );
  });
});

it.each([
  ["a distributional forest", distributionalForest({ trees: 20 }), "c-hdr", ["a", "b"]],
  ["a quantile forest", quantileForest({ trees: 20 }), "pcp", ["a"]],
])("%s feeds regions that leave out the gap between two modes", (_, learner, method, target) => {
  const random = seeded(5);
  const draw = (rows) =>
    times(rows, () => ({ x: random.uniform(), a: 20 * random.below(2) + random.normal(), b: random.normal() }));
  const [model, fresh] = [fitRegions(draw(400), { target, method, learner }), draw(60)];
  const { regions } = model.predict(fresh);
  const held = (rows) => mean(regions.contains(rows.map((row) => target.map((name) => row[name]))).map(Number));
  expect(held(fresh)).toBeGreaterThan(0.75);
  expect(held(fresh.map(() => ({ a: 10, b: 0 })))).toBe(0);
});

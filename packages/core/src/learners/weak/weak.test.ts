import {
  clusteringNetwork,
  coarsePrior,
  implicitLoss,
  impliedPosterior,
  labelPrior,
  maskPrior,
  nameClusters,
  neighborhoodPrior,
  priorNetwork,
  rankedPairNetwork,
} from "leeway/learners";
import { describe, expect, it } from "vitest";
import { checkContract, expectRefusal } from "../../../../../test/support/check-contract.js";
import { mean, seeded, softmax, times } from "../../../../../test/support/random.js";

const close = (values, digits = 7) => Array.from(values, (value) => expect.closeTo(value, digits));
const complete = (shares) => shares.map((share) => [share, 1 - share]);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const [probabilities, prior] = [complete([0.8, 0.4, 0.3, 0.9]), complete([0.9, 0.5, 0.2, 0.6])];

describe("the implied posterior", () => {
  it("matches a worked example, also when the batch is doubled and reordered", () => {
    expect([...impliedPosterior({ probabilities, prior }).data]).toEqual(
      close(complete([0.96, 4 / 13, 1 / 15, 0.9]).flat()),
    );
    const twice = (rows) => [...rows, ...rows].map((row) => row.toReversed()).reverse();
    for (const data of [
      { probabilities, prior },
      { probabilities: twice(probabilities), prior: twice(prior) },
    ]) {
      const losses = ["qr", "qr-kl", "rq"].map((loss) => implicitLoss(data, { loss }).loss);
      expect(losses).toEqual(close([-0.0659225, 0.1112403, 0.0743062], 6));
    }
  });

  it("reduces to cross-entropy for exact labels", () => {
    const data = { probabilities, prior: complete([1, 0, 1, 1]) };
    for (const loss of ["rq", "union", "cross-entropy", "argmax"]) {
      expect(implicitLoss(data, { loss }).loss).toBeCloseTo(-Math.log(0.8 * 0.6 * 0.3 * 0.9) / 4, 6);
    }
    expect([...impliedPosterior(data).data]).toEqual(data.prior.flat());
    expect(implicitLoss(data, { loss: "squared" }).loss).toBeCloseTo((0.04 + 0.16 + 0.49 + 0.01) / 2, 12);
    expect(implicitLoss({ probabilities: complete([1, 0]) }, { loss: "clustering" }).loss).toBeCloseTo(-Math.LN2, 12);
  });

  it("gives ranked pairs the marginals of the enumerated table, and the slope of their loss", () => {
    const { normal } = seeded(1);
    const [logits, pairs] = [
      times(3, () => times(3, normal)),
      [
        [0, 1],
        [2, 1],
      ],
    ];
    const q = logits.map(softmax);
    const share = (row, k) => q[row][k] / sum(pairs.flat().map((other) => q[other][k]));
    const expected = pairs.flatMap(([i, j]) => {
      const table = times(3, (a) => times(3, (b) => (a <= b ? share(i, a) * share(j, b) : 0)));
      return [...table.map(sum), ...times(3, (b) => sum(table.map((row) => row[b])))].map((v) => v / sum(table.flat()));
    });
    expect([...impliedPosterior({ probabilities: q, pairs }).data]).toEqual(close(expected));
    const at = (step) =>
      implicitLoss({ probabilities: q.with(1, softmax(logits[1].with(0, logits[1][0] + step))), pairs });
    expect(at(0).gradient.data[3]).toBeCloseTo((at(1e-5).loss - at(-1e-5).loss) / 2e-5, 7);
  });

  it("refuses impossible beliefs", () => {
    expectRefusal(() => impliedPosterior({ probabilities, prior: prior.with(2, [0, 0]) }), "prior[2] rules out");
    expectRefusal(() => impliedPosterior({ probabilities, prior: prior.with(1, [2, -1]) }), "prior[1][1]");
    expectRefusal(() => impliedPosterior({ probabilities, prior: prior.slice(1) }), "3 rows");
    expectRefusal(() => impliedPosterior({ probabilities, pairs: [[0, 4]] }), "pairs[0][1]");
    expectRefusal(() => labelPrior({ classes: ["a", "b"], excluded: [["a", "b"]] }), "excluded[0]");
    expectRefusal(() => neighborhoodPrior(probabilities, { width: 3 }), "width 3");
  });
});

describe("priors", () => {
  const random = seeded(2);
  const [width, image] = [5, times(20, random.uniform)];
  const average = (pixel, weigh) => {
    const weights = image.map((_, other) =>
      weigh((other % 5) - (pixel % 5), Math.floor(other / 5) - Math.floor(pixel / 5)),
    );
    return sum(weights.map((weight, other) => weight * image[other])) / sum(weights);
  };

  it("are uniform on the allowed labels", () => {
    const classes = ["a", "__proto__", "c"];
    expect([...labelPrior({ classes, excluded: ["a", ["__proto__", "c"]] }).data]).toEqual([0, 0.5, 0.5, 1, 0, 0]);
    expect([...labelPrior({ classes, candidates: [["c", "a"]] }).data]).toEqual([0.5, 0, 0.5]);
  });

  it("blur coarse labels as a direct convolution does, and add masks", () => {
    const blurred = coarsePrior({ coarse: times(20, (i) => i), table: complete(image) }, { width, blur: 1.5 });
    const expected = times(20, (pixel) => average(pixel, (dx, dy) => Math.exp(-(dx * dx + dy * dy) / 4.5)));
    expect([...blurred.data]).toEqual(close(complete(expected).flat()));
    const masked = { coarse: times(20, () => 0), table: [[1, 0]], masks: complete(image) };
    const added = complete(expected).flatMap(([first, second]) => [(1 + first) / 2, second / 2]);
    expect([...coarsePrior(masked, { width, maskBlur: 1.5 }).data]).toEqual(close(added));
    const data = { coarse: ["town"], coarseClasses: ["town"], table: [[30, 10]], masks: [[0, 1]] };
    expect([...coarsePrior(data).data]).toEqual([0.375, 0.625]);
  });

  it("contrast a small window with a large one", () => {
    const box = (pixel, reach) => average(pixel, (dx, dy) => Number(Math.max(Math.abs(dx), Math.abs(dy)) <= reach));
    const expected = times(20, (pixel) => softmax([box(pixel, 1) - box(pixel, 2), box(pixel, 2) - box(pixel, 1)]));
    expect([...neighborhoodPrior(complete(image), { width, small: 3, large: 5 }).data]).toEqual(close(expected.flat()));
    // A logistic regression's residuals are orthogonal to its inputs.
    const fitted = neighborhoodPrior(complete(image), { width, small: 3, large: 5, method: "self-similarity" }).data;
    for (const input of [() => 1, (pixel) => box(pixel, 1), (pixel) => box(pixel, 2)]) {
      expect(mean(image.map((share, pixel) => (fitted[2 * pixel] - share) * input(pixel)))).toBeCloseTo(0, 3);
    }
  });

  it("weigh masks by their agreement with the foreground", () => {
    const masks = [
      [0.9, 0.2],
      [0.1, 0.6],
    ];
    const data = {
      probabilities: [
        [0.5, 0.5, 0],
        [0, 0, 1],
      ],
      masks,
    };
    const weight = (0.9 / 1.1 + 0.9 / 1.3) / 2;
    const mixture = maskPrior(data, { foregroundClasses: 2 });
    const first = 0.9 * weight + 0.2 * (1 - weight);
    expect([mixture.weights[0], ...mixture.prior.data.slice(0, 3)]).toEqual(
      close([weight, first / 2, first / 2, 1 - first]),
    );
    const kept = maskPrior({ ...data, confidence: [0.5, 1] }, { foregroundClasses: 2, method: "overlap" });
    expect([...kept.weights, kept.prior.data[2]]).toEqual(close([0.5, 0, 0.55]));
  });

  it("name clusters", () => {
    const labeled = [
      [1, 0, 0],
      [0.5, 0.5, 0],
    ];
    const named = nameClusters({ labeled, actual: ["sea", "land"], probabilities: [[0.9, 0, 0.1]] });
    expect([...named.table.data]).toEqual(close([1 / 3, 2 / 3, 1, 0, 0.5, 0.5]));
    expect([named.prediction[0], named.probabilities.data[1]]).toEqual(["sea", expect.closeTo(0.65, 9)]);
  });
});

describe("networks", () => {
  const classes = ["a", "b", "c"];
  const draw = (random) => {
    const k = random.below(3);
    const x = [Math.cos(2 * k), Math.sin(2 * k)].map((center) => center + 0.2 * random.normal());
    return { x, k, excluded: classes[(k + 1 + random.below(2)) % 3] };
  };
  const random = seeded(3);
  const rows = times(600, () => draw(random));
  const inputs = (some) => some.map(({ x }) => x);
  const negatives = (some) => labelPrior({ classes, excluded: some.map(({ excluded }) => excluded) });
  const [x, beliefs] = [inputs(rows), negatives(rows)];
  const accuracy = (found) => mean(found.map((label, i) => Number(label === classes[rows[i].k])));
  const quick = { hidden: [16], epochs: 60, learningRate: 0.02 };

  checkContract({
    draw,
    input: (some) => ({ x: inputs(some), prior: some.map(({ k }) => [1, k, 1]) }),
    query: inputs,
    fit: ({ x, prior }, { level: _, ...common }) => priorNetwork({ ...quick, epochs: 3, ...common }).fit(x, prior),
    predict: (model, x) => model.predict(x),
  });

  it.each([
    {},
    { loss: "qr" },
    { loss: "qr-kl", warmEpochs: 5, smoothing: 1e-4 },
    { batchSize: 8, memory: 0.9, epochs: 5 },
  ])("learn from one negative label a row with %o", (options) => {
    const model = priorNetwork({ ...quick, ...options }).fit(x, beliefs, { classes });
    expect(accuracy(model.predict(x))).toBeGreaterThan(0.97);
  });

  it("go on from a given classifier", () => {
    const start = priorNetwork(quick).fit(x, beliefs, { classes });
    const idle = priorNetwork({ epochs: 1, learningRate: 1e-9 });
    const next = idle.fit(x.slice(0, 9), negatives(rows.slice(0, 9)), { start });
    expect([...next.probabilities(x).data]).toEqual(close(start.probabilities(x).data, 4));
    expectRefusal(() => idle.fit(x, beliefs, { start, classes: [1, 2, 3] }), "those of start");
  });

  it("learn classes from ranked pairs alone", () => {
    const pairs = times(1500, () => [random.below(600), random.below(600)].sort((i, j) => rows[i].k - rows[j].k));
    expect(accuracy(rankedPairNetwork(quick).fit(x, pairs, { classes }).predict(x))).toBeGreaterThan(0.97);
  });

  it.each([undefined, "contrastive", "self-similarity"])("cluster with the neighborhood prior %s", (method) => {
    const stripes = times(600, (pixel) => Math.floor((pixel % 30) / 5) % 3);
    const pixels = stripes.map((k) =>
      [Math.cos(2 * k), Math.sin(2 * k)].map((center) => center + 0.2 * random.normal()),
    );
    const neighborhood = method && { width: 30, small: 3, large: 15, method };
    const found = clusteringNetwork({ ...quick, clusters: 6, neighborhood, refreshSteps: 10 })
      .fit(pixels)
      .probabilities(pixels);
    const { prediction } = nameClusters({ labeled: found, actual: stripes, probabilities: found });
    expect(mean(prediction.map((k, pixel) => Number(k === stripes[pixel])))).toBeGreaterThan(0.95);
  });
});

// Density networks on a simulated problem with a known answer, and as samplers for intervals on bike rentals.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { conformalQuantile } from "leeway";
import {
  conditionalGan,
  kernelMixtureNetwork,
  mixtureDensityNetwork,
  normalizingFlow,
  semiImplicitNetwork,
} from "leeway/density";
import { matrix, mean, seeded, vector } from "../../support/random.mjs";

const DRAWS = 40;

/** The mean of the integral of f² less twice f(y). The integral is the mean density of the model's own draws. */
function squaredLoss(distribution, y) {
  const density = (outcomes) => mean(distribution.logDensity(outcomes).map(Math.exp));
  return density(distribution.sample(50)) - 2 * density(y);
}

function* fiftyInputs() {
  const random = seeded(1);
  const draw = () => {
    const x = matrix(10_000, 50, random.normal);
    return { x, y: vector(x.rows, (i) => x.data[50 * i] + random.normal()) };
  };
  const [training, test] = [draw(), draw()];
  for (const [name, learner, published] of [
    ["mixture network", mixtureDensityNetwork(), 0.116],
    ["flow", normalizingFlow(), 0.143],
  ]) {
    const loss = squaredLoss(learner.fit(training.x, training.y).distribution(test.x), test.y);
    const note = "the true density gives -0.282";
    yield { source: "Izbicki, Table 3.1", figure: `L2 loss, ${name}`, published, measured: loss.toFixed(3), note };
  }
}

function readBikeRentals(data) {
  const lines = readFileSync(join(data, "multi-output", "bike_train.csv"), "utf8")
    .trim()
    .split("\n");
  return lines.slice(1).map((line) => {
    const [time, season, holiday, workday, weather, ...numbers] = line.split(",");
    const date = new Date(`${time.replace(" ", "T")}Z`);
    const calendar = [date.getUTCHours(), date.getUTCDay(), date.getUTCMonth(), date.getUTCFullYear()];
    const indicators = [season, weather].flatMap((code) => ["1", "2", "3", "4"].map((value) => value === code));
    return {
      x: [...calendar, ...indicators, holiday, workday, ...numbers.slice(0, 4)].map(Number),
      y: Number(numbers[6]),
    };
  });
}

/** Each row's sorted draws, and the distance from its outcome to the nearest of them. */
function drawAround(model, rows) {
  const { data } = model.distribution(rows.map(({ x }) => x)).sample(DRAWS);
  return rows.map(({ y }, i) => {
    const draws = data.slice(i * DRAWS, (i + 1) * DRAWS).sort();
    return { draws, distance: Math.min(...draws.map((value) => Math.abs(value - y))) };
  });
}

function* bikeRentals(data) {
  const rows = seeded(1).shuffled(readBikeRentals(data));
  const [training, calibration, test] = [rows.slice(4000), rows.slice(0, 2000), rows.slice(2000, 4000)];
  for (const [name, learner, published] of [
    ["mixture network", mixtureDensityNetwork({ components: 10, hidden: [100, 100], dropout: 0.1 }), 128.13],
    ["kernel mixture network", kernelMixtureNetwork({ hidden: [100, 100] }), 172.0],
    ["SIVI", semiImplicitNetwork({ epochs: 150 }), 134.55],
    ["SIVI as printed", semiImplicitNetwork({ epochs: 150, encodeTarget: false }), 134.55],
    ["GAN", conditionalGan(), 399.3],
    ["flow", normalizingFlow(), undefined],
  ]) {
    const model = learner.fit(
      training.map(({ x }) => x),
      training.map(({ y }) => y),
    );
    const radius = conformalQuantile(
      drawAround(model, calibration).map(({ distance }) => distance),
      0.9,
    );
    const tested = drawAround(model, test);
    const length = ({ draws }) =>
      draws.reduce((sum, value, i) => sum + Math.min(2 * radius, i ? value - draws[i - 1] : Infinity), 0);
    const size = mean(tested.map(length));
    yield {
      source: "Wang et al., Table 5",
      figure: `bike, mean size, ${name}`,
      published,
      measured: size.toFixed(1),
      ok: published && size <= 1.15 * published,
      note: `coverage ${mean(tested.map(({ distance }) => Number(distance <= radius))).toFixed(3)}; one split`,
    };
  }
}

export default function* (data) {
  yield* fiftyInputs();
  yield* bikeRentals(data);
}

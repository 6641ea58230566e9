// How far away is a galaxy, given only its brightness through a few filters? Different distances can give the same
// colors, so the answer is a density. After Izbicki, "Machine Learning Beyond Point Predictions", chapter 7.
//
//   node photometric-redshifts.mjs [TABLE]     a column `redshift`, and any magnitudes or colors

import { flexCode } from "leeway/density";
import { seededRandom } from "leeway/inference";
import { gradientBoosting, holdOut } from "leeway/learners";
import { densityLoss, ksTest, pitHistogram, pitValues, ppCurve } from "leeway/metrics";
import { readRows } from "./read-rows.mjs";
import { runScript } from "./run-script.mjs";

function simulateGalaxies() {
  const { uniform, normal } = seededRandom(1);
  return Array.from({ length: 1500 }, () => {
    const redshift = uniform() + uniform();
    const [blue, red] = [Math.sin(4 * redshift) + 0.1 * normal(), redshift + 0.5 * normal()];
    return { blue, red, seeing: normal(), redshift };
  });
}

export async function main(path) {
  console.log(path ? `Galaxies from ${path}` : "No table given, so these galaxies are simulated.");
  const rows = path ? await readRows(path, ["redshift"]) : simulateGalaxies();
  const split = holdOut(rows.length, { share: 0.3 });
  const [train, test] = [split.train, split.test].map((part) => Array.from(part, (row) => rows[row]));
  const [y, actual] = [train, test].map((part) => part.map(({ redshift }) => redshift));

  // A learner that predicts the mean whatever the inputs gives trainZ: the same density for every galaxy.
  const constant = {
    fit: (_, targets) => {
      const mean = targets.reduce((sum, target) => sum + target) / targets.length;
      return { predict: (x) => new Float64Array(x.rows).fill(mean) };
    },
  };
  const inputs = (part) => part.map(({ redshift: _, ...rest }) => rest);
  const results = {};
  const estimators = {
    trainZ: flexCode({ learner: constant, terms: 35, validationShare: 0 }),
    // A few trees keep the simulated run short; for a real table, early stopping chooses their number.
    FlexZBoost: flexCode({ learner: gradientBoosting(path ? {} : { trees: 30 }), terms: 35 }),
  };
  for (const [name, estimator] of Object.entries(estimators)) {
    const model = estimator.fit(inputs(train), y);
    const forecast = { actual, distribution: model.distribution(inputs(test)) };
    const [loss, pit] = [densityLoss(forecast), pitValues(forecast)];
    results[name] = { model, loss: loss.mean, pitDistance: ksTest(pit).statistic };
    const curve = Array.from(ppCurve(pit, { points: 6 }).observed, (share) => share.toFixed(2));
    console.log(`\n${name}: L2 loss ${loss.mean.toFixed(2)} ± ${loss.standardError.toFixed(2)} (lower is better)`);
    console.log(`  PIT histogram (flat is good)     ${pitHistogram(pit, { bins: 10 }).counts.join(" ")}`);
    console.log(`  share of PITs up to 0, 0.2 … 1   ${curve.join(" ")}`);
  }

  const { model } = results.FlexZBoost;
  const [names, importance] = [Object.keys(inputs(test)[0]), model.importance()];
  console.log(`\nImportance: ${names.map((name, i) => `${name} ${importance[i].toFixed(2)}`).join(", ")}`);
  console.log(`A catalog stores ${model.coefficients(inputs(test)).columns} coefficients for each galaxy.`);
  return results;
}

await runScript(import.meta.url, main);

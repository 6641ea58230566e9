// How many miles per gallon will a car do? Real data with text and gaps: the 1983 ASA Data Exposition's
// cars (Ramos and Donoho), as the vega-datasets package ships them.

import { readFileSync } from "node:fs";
import { evaluate } from "leeway";

const cars = JSON.parse(readFileSync(new URL("node_modules/vega-datasets/data/cars.json", import.meta.url), "utf8"));

const result = evaluate(cars, { target: "Miles_per_Gallon", ignore: ["Name"], level: 0.9 });

console.log(
  `Miles per gallon of ${result.rows} cars, each predicted by a model that never saw it (${result.method})\n`,
);
console.log(`  coverage    ${(100 * result.coverage).toFixed(1)}%, for ${100 * result.level}% asked`);
console.log(`  mean width  ${result.meanWidth.toFixed(1)} mpg`);
console.log(`  guarantee   ${result.guarantee.kind}. ${result.guarantee.assumption}\n`);

const { index, actual, prediction, lower, upper } = result.heldOut;
const mpg = (value) => value.toFixed(1).padStart(6);
console.log(`  ${"car".padEnd(36)}actual  predicted     interval`);
for (let i = 0; i < index.length; i += 60) {
  const interval = `${mpg(lower[i])} to${mpg(upper[i])}`;
  console.log(`  ${cars[index[i]].Name.padEnd(36)}${mpg(actual[i])}     ${mpg(prediction[i])}  ${interval}`);
}

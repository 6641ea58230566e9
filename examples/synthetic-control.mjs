// How many hospital admissions did a vaccination campaign avoid? Groups that were not vaccinated predict what would
// have happened without it. After Izbicki, "Machine Learning Beyond Point Predictions", section 8.2.
//
//   node synthetic-control.mjs [TABLE]     days in order: `treated`, `after` (0 or 1), and columns named control…

import { seededRandom } from "leeway/inference";
import { linearBands, showBands } from "./linear-bands.mjs";
import { readRows } from "./read-rows.mjs";
import { runScript } from "./run-script.mjs";

function simulateDays() {
  const { normal } = seededRandom(1);
  return Array.from({ length: 260 }, (_, day) => {
    const [wave, after] = [300 + 150 * Math.sin(day / 20), Number(day >= 200)];
    const [control1, control2] = [0.5 * wave + 6 * normal(), 0.8 * wave + 8 * normal()];
    return { control1, control2, after, treated: (after ? 0.4 : 1) * wave + 10 * normal() };
  });
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

export async function main(path) {
  console.log(path ? `Days from ${path}` : "No table given, so these days are simulated, with a 60% reduction.");
  const rows = path ? await readRows(path, ["treated", "after"]) : simulateDays();
  const controls = Object.keys(rows[0]).filter((name) => name.startsWith("control"));
  const [before, after] = [0, 1].map((flag) => rows.filter((row) => row.after === flag));
  const [x, fresh] = [before, after].map((days) => days.map((day) => controls.map((name) => day[name])));
  const [y, observed] = [before, after].map((days) => days.map((day) => day.treated));
  if (after.length === 0 || !observed.every(Number.isFinite))
    throw new Error("treated must be a number on every later day, and there must be one.");
  const { prediction, bands } = linearBands(x, y, fresh);

  const effect = (untreated) => observed.map((count, day) => count - untreated[day]);
  const mapBands = (from, change) =>
    Object.fromEntries(Object.entries(from).map(([name, band]) => [name, change(band)]));
  const daily = mapBands(bands, ({ lower, upper }) => ({ lower: effect(upper), upper: effect(lower) }));
  const effects = effect(prediction);
  console.log("\nObserved less predicted, with 90% bands");
  for (let day = 0; day < after.length; day += 14) {
    console.log(`  day ${day + 1}: ${effects[day].toFixed(0)}; ${showBands(daily, day)}`);
  }
  const [total, reduction] = [sum(effects), -sum(effects) / sum(prediction)];
  const summed = mapBands(daily, ({ lower, upper }) => ({ lower: [sum(lower)], upper: [sum(upper)] }));
  console.log(`\nIn all ${total.toFixed(0)}, a reduction of ${(100 * reduction).toFixed(0)}%`);
  console.log(`Sums of the daily bands, which are not 90% bands for the total: ${showBands(summed, 0)}`);
  return { total, reduction, summed };
}

await runScript(import.meta.url, main);

// How many dengue cases were there in the last four weeks, whose reports are not all in? Web searches are known at
// once. After Izbicki, "Machine Learning Beyond Point Predictions", section 8.1.
//
//   node nowcasting.mjs [TABLE]     columns state, trend_dengue, trend_sintomas, cases_reported; weeks in order

import { seededRandom } from "leeway/inference";
import { linearBands, showBands } from "./linear-bands.mjs";
import { readRows } from "./read-rows.mjs";
import { runScript } from "./run-script.mjs";

const DELAY = 4;

function simulateWeeks() {
  const { normal } = seededRandom(1);
  return Array.from({ length: 170 }, (_, week) => {
    const cases = 1000 * Math.exp(Math.sin((2 * Math.PI * week) / 52) + 0.1 * normal());
    const reported = Math.min(1, (170 - week) / (DELAY + 1));
    const [trend_dengue, trend_sintomas] = [cases / 40 + 3 * normal(), cases / 100 + 2 * normal()];
    return { state: "A", trend_dengue, trend_sintomas, cases_reported: Math.round(reported * cases) };
  });
}

export async function main(path) {
  console.log(path ? `Weeks from ${path}` : "No table given, so these weeks are simulated.");
  const rows = path
    ? await readRows(path, ["state", "trend_dengue", "trend_sintomas", "cases_reported"])
    : simulateWeeks();
  const results = new Map();
  for (const state of new Set(rows.map((row) => row.state))) {
    const weeks = rows.filter((row) => row.state === state);
    const x = weeks.map((week) => [week.trend_dengue, week.trend_sintomas]);
    const y = weeks.map((week) => week.cases_reported);
    const { prediction, bands } = linearBands(x.slice(0, -DELAY), y.slice(0, -DELAY), x.slice(-DELAY));
    console.log(`\nState ${state}, last ${DELAY} weeks, with 90% bands`);
    for (const [week, reported] of y.slice(-DELAY).entries()) {
      console.log(`  reported ${reported}, estimated ${prediction[week].toFixed(0)}: ${showBands(bands, week)}`);
    }
    results.set(state, { reported: y.slice(-DELAY), prediction, bands });
  }
  return results;
}

await runScript(import.meta.url, main);

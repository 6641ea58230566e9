// How long will a building project take, when some tasks stop for rain or wind? After Izbicki, "Machine Learning
// Beyond Point Predictions", chapter 10. Days are taken as independent; real bad weather comes in runs, so expect
// too narrow a spread.
//
//   node project-duration.mjs [TABLE [SCHEDULE]]
//
// TABLE has a row for each station and day: station, distance (from the site), date, and measurements such as rain.
// SCHEDULE is a JSON file like the list below.

import { readFile } from "node:fs/promises";
import { empiricalDistribution } from "leeway/density";
import { seededRandom } from "leeway/inference";
import { weightedPinballLoss } from "leeway/metrics";
import { readRows } from "./read-rows.mjs";
import { runScript } from "./run-script.mjs";

const SCHEDULE = [
  { name: "earthworks", days: 15, after: [], limits: { rain: 1 } },
  { name: "frame", days: 20, after: ["earthworks"], limits: { rain: 5, wind: 10 } },
  { name: "drains", days: 12, after: ["earthworks"], limits: { rain: 1 } },
  { name: "interior", days: 10, after: ["frame", "drains"], limits: {} },
];
const DAY = 86_400_000;
const LONGEST = 3650;
const MONTH_STARTS = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

function simulateWeather() {
  const { uniform, normal } = seededRandom(1);
  return [0, 30, 400].flatMap((distance, station) =>
    Array.from({ length: 8 * 365 }, (_, day) => {
      const wet = 0.35 + 0.3 * Math.cos((2 * Math.PI * day) / 365.25 + distance / 150);
      const rain = uniform() < wet ? -10 * Math.log(1 - uniform()) : 0;
      return { station, distance, date: Date.UTC(2010, 0, 1 + day), rain, wind: 7 + 2 * normal() };
    }),
  );
}

/** From 0 to 364. In a leap year, 29 February counts as 1 March. */
export function dayOfYear(time) {
  const date = new Date(time);
  return MONTH_STARTS[date.getUTCMonth()] + date.getUTCDate() - 1;
}

const isWorkable = (task, weather) => Object.entries(task.limits).every(([name, most]) => weather[name] <= most);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The task's share of workable days within `reach` days of each day of the year, which is a circle. */
export function workableShares(task, weather, reach) {
  const [workable, seen] = [new Float64Array(365), new Float64Array(365)];
  for (const row of weather) {
    const day = dayOfYear(row.time);
    workable[day] += Number(isWorkable(task, row));
    seen[day]++;
  }
  const around = (counts, day) => {
    let total = 0;
    for (let near = day - reach; near <= day + reach; near++) total += counts[(near + 365) % 365];
    return total;
  };
  if (seen.includes(0)) throw new Error("The earlier weather must cover every day of the year.");
  return seen.map((_, day) => around(workable, day) / around(seen, day));
}

/** The days until all tasks are done, given `canWork(task, day)`; Infinity if that takes more than `longest`. */
export function duration(schedule, canWork, longest = LONGEST) {
  const before = schedule.map((task) => task.after.map((name) => schedule.findIndex((other) => other.name === name)));
  const [left, ends] = [schedule.map((task) => task.days), schedule.map(() => Infinity)];
  for (let day = 0; day < longest; day++) {
    for (let task = 0; task < schedule.length; task++) {
      const isReady = left[task] > 0 && before[task].every((other) => ends[other] <= day);
      if (isReady && canWork(task, day) && --left[task] <= 0) ends[task] = day + 1;
    }
    if (!ends.includes(Infinity)) return day + 1;
  }
  return Infinity;
}

/** Simulated durations from a start date. A run that does not finish counts as ten years. */
export function drawDurations(schedule, shares, start, draws, { uniform }) {
  const days = [];
  const canWork = (task, day) => {
    days[day] ??= dayOfYear(start + day * DAY);
    return uniform() < shares[task][days[day]];
  };
  return Array.from({ length: draws }, () => Math.min(LONGEST, duration(schedule, canWork)));
}

/** The sum of the squared probabilities, less twice that of the actual duration. */
function discreteLoss(draws, actual) {
  const shares = new Map();
  for (const days of draws) shares.set(days, (shares.get(days) ?? 0) + 1 / draws.length);
  return [...shares.values()].reduce((sum, share) => sum + share ** 2, 0) - 2 * (shares.get(actual) ?? 0);
}

/** What the schedule would have taken from random days of the site's weather. A day with no record is lost. */
function replay(schedule, site, { uniform }) {
  const [byTime, last] = [new Map(site.map((row) => [row.time, row])), site.at(-1).time];
  const runs = Array.from({ length: 40 }, () => {
    const start = site[Math.floor(uniform() * site.length)].time;
    const canWork = (task, day) => isWorkable(schedule[task], byTime.get(start + day * DAY) ?? {});
    return { start, days: duration(schedule, canWork, (last - start) / DAY + 1) };
  });
  return runs.filter(({ days }) => days < Infinity);
}

export async function main(path, schedulePath) {
  console.log(path ? `Weather from ${path}` : "No table given, so this weather is simulated.");
  const schedule = schedulePath ? JSON.parse(await readFile(schedulePath, "utf8")) : SCHEDULE;
  const measured = schedule.flatMap((task) => Object.keys(task.limits));
  const rows = path ? await readRows(path, ["station", "distance", "date", ...measured]) : simulateWeather();
  const weather = rows
    .filter((row) => measured.every((name) => row[name] !== null))
    .map((row) => ({ ...row, time: new Date(row.date).getTime() }))
    .sort((a, b) => a.time - b.time);
  const nearestFirst = [...new Set(weather.toSorted((a, b) => a.distance - b.distance).map((row) => row.station))];
  const [cut, random] = [weather[Math.floor(0.7 * weather.length)].time, seededRandom(2)];
  const estimate = (history, { stations, reach }) => {
    const near = history.filter((row) => nearestFirst.indexOf(row.station) < stations);
    return schedule.map((task) => workableShares(task, near, reach));
  };

  const [earlier, later] = [weather.filter((row) => row.time < cut), weather.filter((row) => row.time >= cut)];
  const runs = replay(
    schedule,
    later.filter((row) => row.station === nearestFirst[0]),
    random,
  );
  if (runs.length === 0) throw new Error("The schedule never ends on the later weather. Check its order and limits.");
  const actual = runs.map(({ days }) => days);
  console.log(`\nLosses over ${runs.length} replays on later weather: L2, then pinball with three emphases`);
  const candidates = [1, 3].flatMap((stations) => [0, 15, 182].map((reach) => ({ stations, reach })));
  for (const candidate of candidates) {
    const shares = estimate(earlier, candidate);
    const samples = runs.map(({ start }) => drawDurations(schedule, shares, start, 100, random));
    const forecast = { actual, distribution: empiricalDistribution({ samples }) };
    const pinball = ["upper", "lower", "tails"].map((emphasis) => weightedPinballLoss(forecast, { emphasis }).mean);
    const losses = [mean(samples.map((draws, run) => discreteLoss(draws, actual[run]))), ...pinball];
    console.log(
      `  ${candidate.stations} nearest, ±${candidate.reach} days: ${losses.map((loss) => loss.toFixed(3)).join("  ")}`,
    );
    candidate.loss = pinball[0];
  }

  // Finishing late costs more than finishing early, so the loss that stresses the upper quantiles chooses.
  const best = candidates.reduce((a, b) => (b.loss < a.loss ? b : a));
  const shares = estimate(weather, best);
  const samples = [0, 6].map((month) => drawDurations(schedule, shares, Date.UTC(2001, month, 1), 1000, random));
  const [median, late] = [0.5, 0.9].map((share) => empiricalDistribution({ samples }).quantile(share));
  console.log(`\nWith the ${best.stations} nearest and ±${best.reach} days:`);
  for (const [i, month] of ["January", "July"].entries()) {
    console.log(`  from 1 ${month}, half of the runs end within ${median[i]} days, and 90% within ${late[i]}`);
  }
  return { best, median };
}

await runScript(import.meta.url, main);

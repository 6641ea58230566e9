import { plotIntervals } from "leeway/plot";
import { createPool } from "leeway/workers";
import { computeNumbers } from "./numbers.js";

async function report() {
  const pool = createPool({ workers: 2 });
  const results = {
    direct: await computeNumbers(),
    inWorkers: await computeNumbers((...args) => pool.run(...args)),
    errorCode: await pool.run("conformalQuantile", [1, 2], 5).catch((error) => error.code),
    // Only the tags, since Observable Plot shifts lines by half a pixel on some screens.
    picture: plotIntervals({ lower: [0, 1, 2], upper: [2, 4, 3], actual: [1, 5, 2] })
      .match(/<\w+/g)
      .join(""),
  };
  await pool.close();
  return results;
}

globalThis.report = report();

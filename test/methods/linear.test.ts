import { checkMethod, inInterval, tableUsage } from "../support/check-method.js";
import { bySimulation } from "../support/guarantees.js";

/** The model that the guarantee assumes. With 8 rows, Gaussian quantiles in place of Student's would fall short. */
function draw(random) {
  const [size, age] = [4 * random.uniform(), random.normal()];
  return { size, age, y: 3 * size - age + 2 * random.normal() };
}

checkMethod(
  "intervals/gaussian-linear",
  { ...tableUsage("intervals/gaussian-linear"), draw },
  bySimulation(inInterval, { rows: 8, repeats: 200, testRows: 20, atMost: 0.8 }),
);

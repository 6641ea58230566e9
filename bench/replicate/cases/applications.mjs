// The scripts in examples/, on real data: Izbicki, "Machine Learning Beyond Point Predictions", chapters 7 and 8.

import { join } from "node:path";
import { main as nowcast } from "../../../examples/nowcasting.mjs";
import { main as redshifts } from "../../../examples/photometric-redshifts.mjs";

const source = "Izbicki, Machine Learning Beyond Point Predictions";

async function quietly(main, path) {
  const { log } = console;
  console.log = () => {};
  try {
    return await main(path);
  } finally {
    console.log = log;
  }
}

export default async function* (data) {
  const { bands } = (await quietly(nowcast, join(data, "density/dengue_weekly.csv"))).get("RJ");
  for (const [name, { lower, upper }] of Object.entries(bands)) {
    const measured = `${lower[3].toFixed(2)} to ${upper[3].toFixed(2)}`;
    const published = name === "linear" ? "4347.99 to 7777.80" : undefined;
    const [figure, ok] = [`dengue in Rio de Janeiro, last week, ${name} band`, published && measured === published];
    yield { source, figure, published, measured, ok, note: "880 cases reported then, 7,937 in the end" };
  }
  const results = await quietly(redshifts, join(data, "density/photoz_sdss_train.csv"));
  for (const [name, published] of Object.entries({ FlexZBoost: -10.6, trainZ: -0.83 })) {
    const measured = `${results[name].loss.toFixed(2)}; PIT distance ${results[name].pitDistance.toFixed(3)}`;
    yield {
      source,
      figure: `Table 7.2, L2 loss of ${name}`,
      published,
      measured,
      note: "SDSS, not the book's galaxies",
    };
  }
}

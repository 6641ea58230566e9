// An ensemble on two workers beside the same fit on this thread.

import { fitIntervals } from "leeway";
import { save } from "leeway/store";
import { builtIn, createPool } from "leeway/workers";
import { seeded } from "../../support/random.mjs";
import { measure } from "../measure.mjs";

export default async function* workers() {
  const { normal } = seeded(1);
  const rows = Array.from({ length: 10_000 }, () => {
    const x = Array.from({ length: 8 }, normal);
    return { ...x, y: Math.sin(x[0]) + x[1] * x[2] + normal() };
  });
  const options = {
    target: "y",
    method: "cv-plus",
    members: 10,
    learner: builtIn("neuralNetwork", { epochs: 40, validationShare: 0 }),
  };
  const theirs = measure(() => fitIntervals(rows, options), { repeats: 1 });
  const pool = createPool({ workers: 2 });
  const model = await pool.run("fitIntervals", rows, options);
  const start = performance.now();
  await pool.run("fitIntervals", rows, options);
  const ours = { seconds: (performance.now() - start) / 1000 };
  await pool.close();
  const agree = Buffer.from(save(model)).equals(save(theirs.result));
  yield { work: "ten networks on two workers", ours, peer: "one thread", theirs, target: 1.7, agree };
}

/** Dividing an ensemble's networks among workers, each of which trains a run of them. */

import { call } from "../../runtime/kernel.js";
import type { ProgressOptions } from "../../runtime/progress.js";
import { spreadParts } from "../../runtime/spread.js";
import { neuralKernel } from "../../wasm/neural.js";

/** The members from `start` up to but excluding `end`. */
interface Run {
  readonly start: number;
  readonly end: number;
}

/** What `train` gives for each run, and the bytes of the whole ensemble. Called directly there is one run. */
export function trainInRuns<Trained extends { bytes: Uint8Array }>(
  decoder: "FittedNetwork" | "FittedCredal",
  members: number,
  progress: ProgressOptions,
  train: (run: Run, progress: ProgressOptions) => Trained,
): { runs: Trained[]; bytes: Uint8Array } {
  const runs = spreadParts(members, progress, ({ index, count }, own) =>
    train({ start: Math.floor((members * index) / count), end: Math.floor((members * (index + 1)) / count) }, own),
  );
  if (runs.length === 1) return { runs, bytes: runs[0].bytes };
  const bytes = call(neuralKernel, (wasm, { temporary }) => {
    const whole = temporary(new wasm[decoder](runs[0].bytes));
    for (const run of runs.slice(1)) whole.append(run.bytes);
    return whole.encode();
  });
  return { runs, bytes };
}

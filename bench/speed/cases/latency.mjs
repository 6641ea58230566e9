// What a server waits for: its first answer, and each single row.

import { execFileSync } from "node:child_process";
import { fitIntervals } from "leeway";
import { gradientBoosting } from "leeway/learners";
import { matrix, seeded, vector } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

function* oneRow() {
  const [{ normal }, count, columns, calls] = [seeded(1), 20_000, 8, 500];
  const x = matrix(count, columns, normal);
  const y = vector(count, (i) => Math.sin(x.data[i * columns]) + x.data[i * columns + 1] + normal());
  const rows = Array.from(y, (value, i) => ({ ...x.data.subarray(i * columns, (i + 1) * columns), y: value }));
  const perCall = (timing) => ({ ...timing, seconds: timing.seconds / calls });
  const timeOf = (options) => {
    const model = fitIntervals(rows, { target: "y", ...options });
    return perCall(measure(() => rows.slice(0, calls).map((row) => model.predict([row])), { repeats: 11 }));
  };
  const [peer, theirs] = ["MAPIE over LightGBM", perCall(python("one_row", { x, y, calls }))];
  const ours = timeOf({ method: "split", learner: gradientBoosting({ trees: 100, leaves: 31 }) });
  // The two fit their own trees, so only their widths can agree.
  const agree = agrees([ours.result[0].upper[0] - ours.result[0].lower[0]], [theirs.result], 0.05);
  yield { work: "one-row predict, split conformal over 100 trees", ours, peer, theirs, target: 20, agree };
  yield {
    work: "one-row predict, the default method",
    ours: timeOf({}),
    peer: `${peer}, as above`,
    theirs,
    target: 20,
  };
}

function* startUp() {
  const cwd = new URL(".", import.meta.url);
  const timeOf = (script) => {
    const start = performance.now();
    execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd });
    return (performance.now() - start) / 1000;
  };
  const calibration = `import { calibrateIntervals } from "leeway";
    calibrateIntervals({ actual: [1, 2, 3], prediction: [0, 0, 0] }).predict({ prediction: [0] });`;
  // The two take turns, since a machine's speed can drift by more than the difference between them.
  const rounds = Array.from({ length: 41 }, () => [timeOf("0"), timeOf(calibration)]);
  const [theirs, ours] = [0, 1].map((side) => ({
    seconds: rounds.map((round) => round[side]).sort((a, b) => a - b)[rounds.length >> 1],
  }));
  // At most 30 ms more, as a ratio.
  const target = theirs.seconds / (theirs.seconds + 0.03);
  yield { work: "import and first calibration in a new process", ours, peer: "bare node", theirs, target };
}

export default function* latency() {
  yield* oneRow();
  yield* startUp();
}

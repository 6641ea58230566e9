// The optimal assignment behind OT-CP and the Wasserstein distance.

import { wassersteinDistance } from "leeway/metrics";
import { matrix, seeded } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

export default function* () {
  const random = seeded(1);
  for (const outputs of [2, 8]) {
    const [first, second] = [matrix(1500, outputs, random.normal), matrix(1500, outputs, random.uniform)];
    const ours = measure(() => wassersteinDistance(first, second), { repeats: 3 });
    const theirs = python("assignment", { first, second });
    const agree = agrees([ours.result], [theirs.result]);
    yield { work: `optimal assignment of 1,500 points in ${outputs} outputs`, ours, peer: "SciPy", theirs, agree };
  }
}

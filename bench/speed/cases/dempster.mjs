// Dempster's polytopes. Every timed draw also answers an assertion.

import { dempster } from "leeway/dempster";
import { measure } from "../measure.mjs";

const evenCounts = (categories, total) => new Array(categories).fill(total / categories);

/** The cost of `draws` draws, and the mean width of the first probability's range times the total count. */
function timed(categories, total, options) {
  const inference = dempster(evenCounts(categories, total), options);
  const { lower, upper } = inference.ranges("c1");
  const width = (total * upper.reduce((sum, value, i) => sum + value - lower[i], 0)) / options.draws;
  return { ...measure(() => inference.assess(`c1 <= ${1 / categories}`)), width };
}

/** By the beta laws of the two ends. */
function hasRightWidth({ width }, categories, total) {
  const count = total / categories;
  const expected = total * ((count + 1) / (total + 1) - count / (total + categories - 1));
  return Math.abs(width / expected - 1) < 0.05;
}

export default function* () {
  const exact = { draws: 100_000 };
  const smallest = timed(5, 50, exact);
  yield { work: "Dempster, 10^5 exact draws, K = 5, N = 50", ours: smallest, agree: hasRightWidth(smallest, 5, 50) };
  for (const total of [5000, 5_000_000]) {
    const ours = timed(5, total, exact);
    const work = `Dempster, 10^5 exact draws, K = 5, N = ${total.toLocaleString("en-US")}`;
    yield {
      work,
      ours,
      peer: "the same at N = 50",
      theirs: smallest,
      target: 0.9,
      agree: hasRightWidth(ours, 5, total),
    };
  }
  const wide = timed(50, 500, { draws: 10_000 });
  yield { work: "Dempster, 10^4 exact draws, K = 50, N = 500", ours: wide, agree: hasRightWidth(wide, 50, 500) };

  const chain = { draws: 5000, chains: 1, burnIn: 0 };
  const [ours, theirs] = ["gibbs", "gibbs-points"].map((method) => timed(5, 5000, { ...chain, method }));
  const agree = [ours, theirs].every((side) => hasRightWidth(side, 5, 5000));
  const peer = "our point-based Algorithm 2";
  yield { work: "Dempster, 5,000 Gibbs sweeps, K = 5, N = 5,000", ours, peer, theirs, target: 100, agree };

  const published = dempster(evenCounts(5, 50), { ...chain, draws: 100, method: "gibbs-points" });
  yield { work: "Dempster, 100 point-based sweeps, K = 5, N = 50", ours: measure(() => published.assess("c1 <= 0.2")) };
}

import { calibrateSets } from "leeway";
import { expect, it } from "vitest";
import { expectRefusal } from "../../../../test/support/check-contract.js";
import { seeded, softmax, times } from "../../../../test/support/random.js";

/** The scores as their papers define them, by a full sort. */
function bruteForce(score: string, row: number[], label: number, u: number): number {
  const order = row.map((_, index) => index).sort((a, b) => row[b] - row[a] || a - b);
  const rank = order.indexOf(label) + 1;
  const aps = Math.min(1, order.slice(0, rank - 1).reduce((sum, index) => sum + row[index], 0) + u * row[label]);
  const top = row[order[0]];
  return {
    lac: 1 - row[label],
    aps,
    raps: aps + 0.01 * Math.max(0, rank - 1),
    saps: rank === 1 ? u * top : top + (rank - 2 + u) * 0.2,
    "top-k": rank - 1 + u,
  }[score];
}

it.each(["lac", "aps", "raps", "saps", "top-k"])("%s sets and p-values equal brute force", (score) => {
  const random = seeded(4);
  const classes = times(30, (label) => label);
  for (const byClass of [false, true]) {
    const draw = (count: number) => {
      // Rounded logits give tied probabilities.
      const probabilities = times(count, () => softmax(classes.map(() => Math.round(2 * random.normal()))));
      return { probabilities, ...(score !== "lac" && { draw: times(count, random.uniform) }) };
    };
    const [known, fresh] = [draw(300), draw(20)];
    const actual = known.probabilities.map(random.pick);
    const scoreOf = (data, i, label) => bruteForce(score, data.probabilities[i], label, data.draw?.[i]);
    const scores = actual.map((label, i) => scoreOf(known, i, label));
    const expected = times(20, (i) =>
      classes.map((label) => {
        const peers = scores.filter((_, j) => !byClass || actual[j] === label);
        const own = scoreOf(fresh, i, label);
        return (1 + peers.filter((peer) => peer >= own).length) / (peers.length + 1);
      }),
    );
    const sets = calibrateSets({ ...known, actual, classes }, { score, byClass, randomize: score !== "lac" });
    expect(sets.pValues(fresh)).toEqual(expected);
    for (const level of [0.5, 0.75, 0.96875]) {
      expect(sets.predict(fresh, { level })).toEqual(expected.map((p) => classes.filter((c) => p[c] > 1 - level)));
    }
  }
});

it("names a bad row by its place in a batch of several blocks", () => {
  const probabilities = times(40_000, (i) => (i === 39_000 ? [0.2, 0.2] : [0.5, 0.5]));
  const actual = probabilities.map(() => true);
  expectRefusal(() => calibrateSets({ actual, probabilities, classes: [false, true] }), /probabilities\[39000\]/);
});

it("refuses an option that the score would ignore", () => {
  const data = { actual: ["a"], probabilities: [[1, 0]], classes: ["a", "b"] };
  expectRefusal(() => calibrateSets(data, { penalty: 0.1 }), /penalty has no effect/);
  expectRefusal(() => calibrateSets(data, { alpha: 0.1 }), /"level"/);
  expectRefusal(() => calibrateSets(data, { score: "apss" }), /Did you mean "aps"/);
});

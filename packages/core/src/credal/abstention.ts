import { checkList, checkNotEmpty } from "../runtime/arrays.js";
import type { Bounds } from "../runtime/bounds.js";
import { encodeLabels, type Label } from "../runtime/labels.js";
import { checkFields, integer, number, readOptions } from "../runtime/options.js";

/** A share of rows, with 95% limits by the normal approximation. */
export interface Share extends Bounds {
  readonly value: number;
}

export interface AbstentionOptions {
  /** The cost of leaving a row unanswered; 0.5 by default. */
  abstentionCost?: number;
  /** The cost of a wrong answer; 1 by default. */
  errorCost?: number;
  /** The number of classes, which sets the accuracy of a blind guess. By default those seen in the data. */
  classCount?: number;
}

/** A field is null if there are no rows to measure it on. */
export interface AbstentionCosts {
  /** The share of rows that got a single class; the source calls it coverage. */
  readonly determinacy: Share;
  /** The accuracy on those rows. */
  readonly singleAccuracy: Share | null;
  /** The accuracy of `prediction` on all rows. */
  readonly accuracy: Share;
  /** The accuracy of `prediction` on the rows that got no single class. */
  readonly residualAccuracy: Share | null;
  /** Whether the residual accuracy is above that of a blind guess. */
  readonly beatsChance: boolean | null;
  /** The mean cost a row of abstaining on every set. */
  readonly abstainingCost: number;
  /** The mean cost a row of always answering with `prediction`. */
  readonly answeringCost: number;
  /** What always answering costs more than abstaining: the price of its assumption about the gaps. */
  readonly assumptionCost: number;
  /** Abstaining is cheaper while `abstentionCost / errorCost` is below this. */
  readonly breakEvenRatio: number | null;
  /** Which of those two costs is lower. */
  readonly cheaper: "abstaining" | "answering";
}

function share(hits: number, rows: number): Share {
  const value = hits / rows;
  const reach = 1.959963984540054 * Math.sqrt((value * (1 - value)) / rows);
  return { value, lower: Math.max(0, value - reach), upper: Math.min(1, value + reach) };
}

/**
 * Whether to abstain where a classifier returns a set, or to answer with `prediction` anyway: the cost analysis of
 * Ramoni and Sebastiani, whose theorem names the two costs the wrong way round. Give it held-out rows.
 * @example
 * const data = { actual: ["a", "b"], set: [["a"], ["a", "b"]], prediction: ["a", "a"] };
 * abstentionCosts(data, { abstentionCost: 0.2 }).cheaper; // "abstaining"
 */
export function abstentionCosts(
  data: { actual: ArrayLike<Label>; set: ArrayLike<readonly Label[]>; prediction: ArrayLike<Label> },
  options?: AbstentionOptions,
): AbstentionCosts {
  checkFields("abstentionCosts", data, ["actual", "set", "prediction", "warnings"]);
  const { actual, set, prediction } = data;
  const classes = new Set(encodeLabels("actual", actual).classes);
  const rows = actual.length;
  checkNotEmpty("actual", rows);
  checkList("set", set, rows);
  for (const label of encodeLabels("prediction", prediction, rows).classes) classes.add(label);

  let [answered, answeredRight, right, residualRight] = [0, 0, 0, 0];
  for (let i = 0; i < rows; i++) {
    checkList(`set[${i}]`, set[i]);
    for (const label of set[i]) classes.add(label);
    const isRight = Number(prediction[i] === actual[i]);
    right += isRight;
    if (set[i].length !== 1) residualRight += isRight;
    else [answered, answeredRight] = [answered + 1, answeredRight + Number(set[i][0] === actual[i])];
  }

  const { abstentionCost, errorCost, classCount } = readOptions("abstentionCosts", options, {
    abstentionCost: number({ min: 0 }, 0.5),
    errorCost: number({ above: 0 }, 1),
    classCount: integer({ min: 1 }, classes.size),
  });
  const open = rows - answered;
  const abstainingCost = errorCost * ((answered - answeredRight) / rows) + abstentionCost * (open / rows);
  const answeringCost = errorCost * ((rows - right) / rows);
  return {
    determinacy: share(answered, rows),
    singleAccuracy: answered > 0 ? share(answeredRight, answered) : null,
    accuracy: share(right, rows),
    residualAccuracy: open > 0 ? share(residualRight, open) : null,
    beatsChance: open > 0 ? residualRight * classCount > open : null,
    abstainingCost,
    answeringCost,
    assumptionCost: answeringCost - abstainingCost,
    breakEvenRatio: open > 0 ? 1 - (right - answeredRight) / open : null,
    cheaper: abstainingCost <= answeringCost ? "abstaining" : "answering",
  };
}

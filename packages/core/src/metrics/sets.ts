import { checkList, checkNotEmpty } from "../runtime/arrays.js";
import { encodeLabels, type Label } from "../runtime/labels.js";
import { checkFields } from "../runtime/options.js";
import { type ByGroup, type Coverage, meanOver, measureByGroup, measureCoverage } from "./by-group.js";

/** A figure is null if there are no rows of the kind it describes. */
export interface SetMetrics extends Coverage {
  readonly meanSize: number;
  /** The share of sets with exactly one label. */
  readonly determinacy: number;
  /** Coverage among sets with one label. */
  readonly singleAccuracy: number | null;
  /** Coverage among sets with several labels. */
  readonly setAccuracy: number | null;
  /** The mean size of sets with several labels. */
  readonly indeterminateSize: number | null;
  /** The mean of 1 / size, counting 0 for a miss. */
  readonly discountedAccuracy: number;
  /** As `discountedAccuracy`, but a correct pair is worth 0.65 (Zaffalon, Corani and Mauá). */
  readonly u65: number;
  /** As `discountedAccuracy`, but a correct pair is worth 0.8. */
  readonly u80: number;
}

/**
 * How well label sets did, conformal or credal.
 * @example
 * setMetrics({ actual: ["a", "b"], set: [["a"], ["a", "b"]] }).meanSize; // 1.5
 */
export function setMetrics(data: {
  actual: ArrayLike<Label>;
  set: ArrayLike<readonly Label[]>;
  group?: ArrayLike<Label>;
}): ByGroup<SetMetrics> {
  // The rest of a prediction is allowed, so that one can be spread into `data`.
  checkFields("setMetrics", data, ["actual", "set", "group", "prediction", "warnings"]);
  const { actual, set, group } = data;
  const rows = encodeLabels("actual", actual).codes.length;
  checkNotEmpty("actual", rows);
  checkList("set", set, rows);
  const hit = Array.from(set, (labels, i) => {
    checkList(`set[${i}]`, labels);
    return Number(labels.includes(actual[i]));
  });
  const size = (i: number): number => set[i].length;
  const meanOrNull = (indices: number[], value: (i: number) => number): number | null =>
    indices.length > 0 ? meanOver(indices, value) : null;
  // The quadratic through (0, 0), (1/2, pair) and (1, 1), applied to the discounted accuracy.
  const utility = (pair: number) => (i: number) => {
    const discounted = hit[i] && 1 / size(i);
    return discounted + (4 * pair - 2) * discounted * (1 - discounted);
  };
  return measureByGroup(rows, group, (indices) => {
    const [single, several] = [indices.filter((i) => size(i) === 1), indices.filter((i) => size(i) > 1)];
    return {
      ...measureCoverage(indices, (i) => hit[i] === 1),
      meanSize: meanOver(indices, size),
      determinacy: single.length / indices.length,
      singleAccuracy: meanOrNull(single, (i) => hit[i]),
      setAccuracy: meanOrNull(several, (i) => hit[i]),
      indeterminateSize: meanOrNull(several, size),
      discountedAccuracy: meanOver(indices, utility(0.5)),
      u65: meanOver(indices, utility(0.65)),
      u80: meanOver(indices, utility(0.8)),
    };
  });
}

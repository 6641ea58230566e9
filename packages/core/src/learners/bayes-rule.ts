import { type MatrixLike, toMatrix } from "../runtime/arrays.js";
import { invalidOption } from "../runtime/errors.js";
import { type Label, toClasses } from "../runtime/labels.js";
import { checkFields, optional, readOptions } from "../runtime/options.js";

/**
 * The class of least expected cost for each row; a tie goes to the earlier class. `costs[truth][guess]` follows
 * the order of `classes`. By default every mistake costs 1, which picks the most probable class.
 * @example
 * bayesRule({ probabilities: [[0.8, 0.2]], classes: ["well", "ill"] }, { costs: [[0, 1], [9, 0]] }); // ["ill"]
 */
export function bayesRule<L extends Label>(
  data: { probabilities: MatrixLike; classes: ArrayLike<L> },
  options?: { costs?: MatrixLike },
): L[] {
  checkFields("bayesRule", data, ["probabilities", "classes"]);
  const classes = toClasses("classes", data.classes);
  const { data: shares, rows, columns } = toMatrix("probabilities", data.probabilities, classes.length);
  const { costs } = readOptions("bayesRule", options, {
    costs: optional((value, name) => toMatrix(name, value, columns)),
  });
  if (costs && costs.rows !== columns) throw invalidOption(`costs must have a row for each of ${columns} classes.`);
  return Array.from({ length: rows }, (_, row) => {
    let [best, least] = [0, Infinity];
    for (let guess = 0; guess < columns; guess++) {
      let cost = costs ? 0 : -shares[row * columns + guess];
      for (let truth = 0; costs && truth < columns; truth++) {
        cost += shares[row * columns + truth] * costs.data[truth * columns + guess];
      }
      if (cost < least) [best, least] = [guess, cost];
    }
    return classes[best];
  });
}

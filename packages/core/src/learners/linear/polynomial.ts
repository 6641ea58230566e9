/** The polynomial feature map: further columns that are products of the numeric ones. */

import { checkRoom } from "../../distributions/parameters.js";
import { invalidInput, LeewayError } from "../../runtime/errors.js";
import type { Features } from "../../runtime/features.js";
import { appendColumns, takeColumn } from "../../runtime/rows.js";
import { columnScale } from "../../runtime/standardize.js";

/** Plain data, held in the state of a fitted object. */
export interface Polynomial {
  readonly degree: number;
  /** Each numeric column enters as `(value - origin) / unit`, and a gap as its `mean`. */
  readonly factors: readonly { column: number; mean: number; origin: number; unit: number }[];
}

/** The largest matrix that the linear learners factorize. */
const MOST_TERMS = 3000;

/** Absent if there would be no products. */
export function learnPolynomial(x: Features, degree: number, standardize: boolean): Polynomial | undefined {
  const numeric = [...x.categories.keys()].filter((column) => x.categories[column] === 0);
  if (degree === 1 || numeric.length === 0) return undefined;
  let terms = 1;
  for (let power = 1; power <= degree; power++) terms *= 1 + numeric.length / power;
  if (Math.round(terms) - 1 > MOST_TERMS) {
    const problem = `Degree ${degree} in ${numeric.length} columns has more than ${MOST_TERMS} terms.`;
    throw new LeewayError("too-large", `${problem} Lower it, or use gaussianProcess.`);
  }
  const { mean, deviation } = columnScale(x);
  const factors = numeric.map((column) => ({
    column,
    mean: mean[column],
    origin: standardize ? mean[column] : 0,
    unit: standardize ? deviation[column] : 1,
  }));
  return { degree, factors };
}

/** Appends each distinct product once, by degree and then in dictionary order: aa, ab, bb, aaa and so on. */
export function withProducts(x: Features, polynomial: Polynomial | undefined): Features {
  if (!polynomial) return x;
  const factors = polynomial.factors.map(({ column, mean, origin, unit }) =>
    takeColumn(x, column).map((value) => ((Number.isNaN(value) ? mean : value) - origin) / unit),
  );
  const products: Float64Array[] = [];
  let latest = factors.map((values, last) => ({ values, last }));
  for (let power = 2; power <= polynomial.degree; power++) {
    const count = latest.reduce((sum, { last }) => sum + factors.length - last, x.columns + products.length);
    checkRoom(Math.max(1, x.rows), count);
    latest = latest.flatMap(({ values, last }) =>
      factors
        .slice(last)
        .map((factor, at) => ({ values: values.map((value, i) => value * factor[i]), last: last + at })),
    );
    for (const { values } of latest) products.push(values);
  }
  if (!products.every((values) => values.every((value) => Math.abs(value) < 1e150))) {
    throw invalidInput(`A power of x is beyond 1e150 at degree ${polynomial.degree}. Rescale x.`);
  }
  return { ...appendColumns(x, products), categories: Uint32Array.from([...x.categories, ...products.map(() => 0)]) };
}

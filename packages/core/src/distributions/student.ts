import type { VectorLike } from "../runtime/arrays.js";
import { checkFields } from "../runtime/options.js";
import { ContinuousDistribution, type Keyed } from "./batch.js";
import { toParameter, toPositive } from "./parameters.js";

export interface StudentParameters extends Keyed {
  location: VectorLike;
  /** One number, or one for each row. */
  scale: number | VectorLike;
  /** The degrees of freedom: one number, or one for each row. Up to 2 the variance is infinite. */
  degrees: number | VectorLike;
}

/**
 * One shifted and scaled Student's t distribution for each row.
 * @example
 * studentDistribution({ location: [0], scale: 1, degrees: 10 }).quantile(0.975); // 2.228
 */
export function studentDistribution(parameters: StudentParameters): ContinuousDistribution {
  checkFields("studentDistribution", parameters, ["location", "scale", "degrees", "keys"]);
  const { data, rows } = toParameter("location", parameters.location, { columns: 1 });
  const scales = toPositive("scale", parameters.scale, rows);
  const degrees = toPositive("degrees", parameters.degrees, rows);
  return new ContinuousDistribution(rows, 1, parameters.keys, (families, selected) =>
    families.student(selected.of(data), selected.of(scales), selected.of(degrees)),
  );
}

import { type Matrix, toCheckedVector, toVector, type VectorLike } from "../../runtime/arrays.js";
import { invalidInput, invalidOption } from "../../runtime/errors.js";
import { call } from "../../runtime/kernel.js";
import { number, readOptions } from "../../runtime/options.js";
import { robustKernel } from "../../wasm/robust.js";
import { type GaussianRows, readGaussian, type TrapezoidRows } from "./rows.js";

/** A trapezoidal membership, and the distribution that it becomes when scaled to unit area. */
export interface Trapezoid {
  readonly area: number;
  cdf(values: VectorLike): Float64Array;
  quantiles(probabilities: VectorLike): Float64Array;
}

/**
 * The fuzzy number with the given four ascending corners. Quost and Denœux misprint its quantile function on both
 * slopes; this one inverts the cdf.
 * @example
 * trapezoid([0, 1, 2, 4]).quantiles([0.5, 0.9]); // 1.75, 3
 */
export function trapezoid(corners: VectorLike): Trapezoid {
  const [a, b, c, d, ...rest] = toVector("corners", corners);
  if (rest.length > 0 || !(a <= b && b <= c && c <= d)) throw invalidInput("corners must be four ascending numbers.");
  const map = (values: Float64Array, inverse: boolean): Float64Array =>
    call(robustKernel, (wasm) => wasm.trapezoidCdf(a, b, c, d, values, inverse));
  const isShare = (value: number): boolean => value >= 0 && value <= 1;
  return {
    area: call(robustKernel, (wasm) => wasm.trapezoidArea(a, b, c, d)),
    cdf: (values) => map(toVector("values", values, undefined, "infinite"), false),
    quantiles: (shares) => map(toCheckedVector("probabilities", shares, undefined, "from 0 to 1", isShare), true),
  };
}

/**
 * Trapezoids whose cores and supports are boxes that hold the shares `core` (0.5) and `support` (0.95) of each
 * Gaussian row. Correlations are dropped.
 * @example
 * toTrapezoids({ center: [0], deviation: 1 }).upper.data; // 1.96
 */
export function toTrapezoids(
  x: GaussianRows,
  options?: { core?: number; support?: number },
): Record<keyof TrapezoidRows, Matrix> {
  const { center, spreads, isFull } = readGaussian(x);
  const { core, support } = readOptions("toTrapezoids", options, {
    core: number({ min: 0, max: 1 - 1e-9 }, 0.5),
    support: number({ min: 0, max: 1 - 1e-9 }, 0.95),
  });
  if (core > support) throw invalidOption(`core must be at most support, but they are ${core} and ${support}.`);
  const { columns } = center;
  const deviations = center.data.map((_, cell) => {
    if (!isFull) return spreads[cell % spreads.length];
    const variance = spreads[(cell * columns + (cell % columns)) % spreads.length];
    if (variance < 0) throw invalidInput(`covariance[${Math.floor(cell / columns)}] has a negative variance.`);
    return Math.sqrt(variance);
  });
  const [inner, outer] = [core, support].map((mass) =>
    Math.max(
      0,
      call(robustKernel, (wasm) => wasm.halfWidth(mass, columns)),
    ),
  );
  const at = (width: number): Matrix => ({
    ...center,
    data: center.data.map((value, cell) => value + width * deviations[cell]),
  });
  return { lower: at(-outer), coreLower: at(-inner), coreUpper: at(inner), upper: at(outer) };
}

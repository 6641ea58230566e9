import { type HasLatent, requireCapability } from "../../distributions/distribution.js";
import { call } from "../../runtime/kernel.js";
import { integer, level, readOptions } from "../../runtime/options.js";
import { range } from "../../runtime/rows.js";
import { transportKernel } from "../../wasm/transport.js";
import { blocksOf, fromGiven } from "../forecasts.js";
import { rowsBetween } from "../points.js";
import { Regions } from "../regions.js";
import { LatentScore } from "../scores/density.js";

/**
 * The images of the latent ball that has probability `level` (0.9 by default). Nothing is calibrated, so they cover
 * that often only if the model is right. The radius is the square root of the χ² quantile; "Neural Optimal Transport
 * Meets Multivariate Conformal Prediction" prints the quantile itself.
 * @example
 * quantileRegions(model.distribution(fresh), { level: 0.5 }).outline(0);
 */
export function quantileRegions(distribution: HasLatent, options?: { level?: number }): Regions {
  const settings = readOptions("quantileRegions", options, { level });
  requireCapability("quantileRegions", distribution, "toLatent");
  const rows = integer({ min: 0 })(distribution.rows, "distribution.rows");
  const outputs = integer({ min: 1 })(distribution.outputs, "distribution.outputs");
  const radius = call(transportKernel, (wasm) => wasm.normalRadius(settings.level, outputs));
  const [forecasts, score] = [fromGiven(rows, outputs, { distribution }), new LatentScore({})];
  return new Regions({
    rows,
    outputs,
    partition: [range(outputs)],
    warnings: [],
    blocks: (points) => blocksOf(forecasts, points),
    open: (start, end) =>
      score.on(forecasts.take(rowsBetween(start, end))).shapes(new Float64Array(end - start).fill(radius)),
  });
}

import type { ContinuousDistribution } from "../distributions/batch.js";
import { kernelDistribution } from "../distributions/mixture.js";
import { type FitOptions, readMultiOutput } from "../learners/learner.js";
import type { Matrix, MatrixLike } from "../runtime/arrays.js";
import { type FeaturesLike, type Schema, toFeatures } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import { call } from "../runtime/kernel.js";
import { readOptions, seed } from "../runtime/options.js";
import { report } from "../runtime/progress.js";
import { rowKeys } from "../runtime/random.js";
import { densityKernel } from "../wasm/density.js";
import { candidates } from "./regressions.js";
import { rescale, standardScale } from "./target-scale.js";

/** Bandwidths are in standard deviations of each column. Give a number, or a list to choose from. */
export interface KernelDensityOptions {
  /** By default, chosen from 12 between 0.03 and 5. */
  inputBandwidth?: number | readonly number[];
  /** By default, chosen from 12 between 0.01 and 1. */
  outputBandwidth?: number | readonly number[];
  seed?: number;
}

interface State {
  readonly schema: Schema;
  readonly bytes: Uint8Array;
  readonly targets: Matrix;
  readonly deviations: Float64Array;
  readonly inputBandwidth: number;
  readonly outputBandwidth: number;
}

export class KernelDensityModel extends Fitted<State> {
  static readonly kind = "kernel-density";

  get inputBandwidth(): number {
    return this.state.inputBandwidth;
  }

  get outputBandwidth(): number {
    return this.state.outputBandwidth;
  }

  distribution(x: FeaturesLike): ContinuousDistribution {
    const { schema, bytes, targets, deviations, inputBandwidth, outputBandwidth } = this.state;
    const features = toFeatures(schema, x);
    const weights = call(densityKernel, (wasm, { cached }) =>
      cached(bytes, bytes.length, () => new wasm.Smoother(bytes)).weights(features.data, inputBandwidth),
    );
    const bandwidth = deviations.map((deviation) => deviation * outputBandwidth);
    return kernelDistribution({ points: targets, weights, bandwidth, keys: rowKeys(features) });
  }
}

/**
 * Gaussian kernels on the training targets, weighted by how near their inputs are, for any number of outputs
 * and few inputs. Bandwidths are chosen by the leave-one-out likelihood of up to 300 rows.
 * @example
 * kernelDensity().fit(x, y).distribution(fresh).logDensity(actual);
 */
export function kernelDensity(options?: KernelDensityOptions): {
  fit(x: FeaturesLike, y: MatrixLike, options?: FitOptions): KernelDensityModel;
} {
  const between = (least: number, most: number): number[] =>
    Array.from({ length: 12 }, (_, i) => least * (most / least) ** (i / 11));
  const settings = readOptions("kernelDensity", options, {
    inputBandwidth: candidates({ min: 1e-9, max: 1e9 }, between(0.03, 5)),
    outputBandwidth: candidates({ min: 1e-9, max: 1e9 }, between(0.01, 1)),
    seed,
  });
  const [across, along] = [Float64Array.from(settings.inputBandwidth), Float64Array.from(settings.outputBandwidth)];
  return {
    fit(inputs, outputs, fitting) {
      const { x, y, schema, weight, ...training } = readMultiOutput(inputs, outputs, fitting);
      const scale = standardScale(y);
      const bytes = call(densityKernel, (wasm) => wasm.fitSmoother(x.data, x.categories, weight));
      const tune = (): Float64Array =>
        call(densityKernel, (wasm, { temporary, progress }) => {
          const [smoother, listener] = [temporary(new wasm.Smoother(bytes)), progress(training.progress)];
          return smoother.tune(
            rescale(y, scale).data,
            y.columns,
            across,
            along,
            training.seed ?? settings.seed,
            listener,
          );
        });
      const [inputBandwidth, outputBandwidth] = across.length * along.length > 1 ? tune() : [across[0], along[0]];
      report(training.progress, 1);
      const targets = { ...y, data: y.data.slice() };
      return new KernelDensityModel({
        schema,
        bytes,
        targets,
        deviations: scale.unit,
        inputBandwidth,
        outputBandwidth,
      });
    },
  };
}

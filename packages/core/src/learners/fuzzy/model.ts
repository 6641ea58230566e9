import type { Matrix } from "../../runtime/arrays.js";
import type { Warning } from "../../runtime/errors.js";
import { Fitted } from "../../runtime/fitted.js";
import { call } from "../../runtime/kernel.js";
import type { Label } from "../../runtime/labels.js";
import { inRows } from "../../runtime/rows.js";
import { robustKernel } from "../../wasm/robust.js";
import { bayesRule } from "../bayes-rule.js";
import { type Drawing, type FuzzyRows, readFuzzyRows } from "./rows.js";

/** One Gaussian of the true, exact values. */
export interface MixtureComponent<L extends Label = Label> {
  readonly label: L;
  /** Its prior probability. The weights add up to 1. */
  readonly weight: number;
  readonly mean: number[];
  readonly covariance: number[][];
}

interface MixtureState<L> {
  readonly classes: readonly L[];
  readonly drawing: Drawing;
  readonly weights: Float64Array;
  readonly means: Float64Array;
  readonly covariances: Float64Array;
  readonly imprecision: Float64Array;
  readonly memberships: Float64Array;
  readonly history: Float64Array;
  readonly logLikelihood: number;
  readonly logArea: number;
  readonly effectiveDraws: number | undefined;
  readonly warnings: readonly Warning[];
}

/** Made by `fuzzyMixture` and `fuzzyQda`. */
export class FuzzyMixture<L extends Label = Label> extends Fitted<MixtureState<L>> {
  static readonly kind = "fuzzy-mixture";

  get classes(): readonly L[] {
    return this.state.classes;
  }

  /** In the order of `classes`. */
  get components(): MixtureComponent<L>[] {
    const { classes, weights, means, covariances } = this.state;
    const columns = this.#columns;
    const [centers, rows] = [inRows(means, columns), inRows(covariances, columns)];
    return classes.map((label, k) => {
      return { label, weight: weights[k], mean: centers[k], covariance: rows.slice(k * columns, (k + 1) * columns) };
    });
  }

  /** The class probabilities of the training rows, their labels taken into account. */
  get trainingProbabilities(): Matrix {
    return this.#byClass(this.state.memberships.slice());
  }

  /** The mean covariance of the training rows' memberships. Give it with new rows whose own is unknown. */
  get meanImprecision(): number[][] {
    return inRows(this.state.imprecision, this.#columns);
  }

  /** With each membership scaled to unit area, so that it is the ordinary log likelihood for exact values. */
  get logLikelihood(): number {
    return this.state.logLikelihood;
  }

  /** With memberships of height 1, as the source defines it; -Infinity if any value is exact. */
  get generalizedLogLikelihood(): number {
    return this.state.logLikelihood + this.state.logArea;
  }

  /** `logLikelihood` plus any log prior, at the best start and after each step from it. */
  get history(): Float64Array {
    return this.state.history.slice();
  }

  /** For a Monte Carlo fit, the effective number of draws in the average row. */
  get effectiveDraws(): number | undefined {
    return this.state.effectiveDraws;
  }

  get warnings(): readonly Warning[] {
    return this.state.warnings;
  }

  /** One column for each of `classes`. The rows may be of any kind, whatever the training rows were. */
  probabilities(x: FuzzyRows): Matrix {
    const { drawing, weights, means, covariances } = this.state;
    const rows = readFuzzyRows(x, this.#columns);
    return this.#byClass(
      call(robustKernel, (wasm, { temporary }) =>
        temporary(rows.open(wasm, drawing)).probabilities(weights, means, covariances),
      ),
    );
  }

  /** The most probable class of each row. */
  predict(x: FuzzyRows): L[] {
    return bayesRule({ probabilities: this.probabilities(x), classes: this.state.classes });
  }

  get #columns(): number {
    return this.state.means.length / this.state.classes.length;
  }

  #byClass(data: Float64Array): Matrix {
    const columns = this.state.classes.length;
    return { data, rows: data.length / columns, columns };
  }
}

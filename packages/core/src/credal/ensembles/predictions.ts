import { bayesRule } from "../../learners/bayes-rule.js";
import { checkList, checkNotEmpty, type Matrix, type MatrixLike, toMatrix } from "../../runtime/arrays.js";
import type { Bounds } from "../../runtime/bounds.js";
import { invalidInput, LeewayError } from "../../runtime/errors.js";
import { Fitted } from "../../runtime/fitted.js";
import { call } from "../../runtime/kernel.js";
import { decodeSets, type Label, toClasses } from "../../runtime/labels.js";
import { type Check, checkFields, integer, number, oneOf, readOptions } from "../../runtime/options.js";
import { count } from "../../runtime/wording.js";
import { credalKernel } from "../../wasm/credal.js";
import { type CredalSet, credalSet, type DecisionRule, decisionRule, guesses } from "../credal-set.js";
import type { CredalExports } from "../kernel.js";

export interface ShapeOptions {
  /** A `"box"` bounds each class by the members' extremes. A `"hull"` holds only their mixtures. */
  shape?: "box" | "hull";
  /** The share of the members, those farthest from their mean, that each row leaves out; 0 by default. */
  trim?: number;
}

export function shapeChecks(shape: "box" | "hull"): { shape: Check<"box" | "hull">; trim: Check<number> } {
  return { shape: oneOf(["box", "hull"], shape), trim: number({ min: 0, max: 1 }, 0) };
}

/** Each matrix has a row for each input and a column for each class. The classes are 0, 1, 2 and so on by default. */
export type CredalPredictionData<L extends Label> = ({ members: ArrayLike<MatrixLike> } | Bounds<MatrixLike>) & {
  classes?: ArrayLike<L>;
};

/** In nats. `upper` is read as total uncertainty, `lower` as its aleatoric part and `gap` as its epistemic part. */
export interface Entropies extends Bounds<Float64Array> {
  /** `upper` less `lower`. */
  readonly gap: Float64Array;
}

export interface MembershipOptions {
  /**
   * How far a distribution may be from the set in each class; 1e-9 by default. A softmax never gives 0, so
   * distributions with zeros need more, such as 5e-4 for bounds rounded to three decimals.
   */
  tolerance?: number;
}

/** The form that Rust reads. With `"bounds"`, the two members are the lower and the upper bounds. */
export interface Layout {
  readonly shape: "box" | "hull" | "bounds";
  readonly members: number;
  readonly trim: number;
}

interface State<L extends Label> {
  /** All rows of the first member, then all rows of the next. */
  readonly values: Float64Array;
  readonly layout: Layout;
  readonly classes: readonly L[];
}

type Handle = InstanceType<CredalExports["RowSets"]>;

function withSets<Result>({ values, layout, classes }: State<Label>, work: (sets: Handle) => Result): Result {
  return call(credalKernel, ({ RowSets }, { cached }) =>
    work(cached(values, values.byteLength, () => new RowSets(values, { ...layout, columns: classes.length }))),
  );
}

/** A set of class distributions for each row. Made by {@link credalPredictions} and by credal ensembles. */
export class CredalPredictions<L extends Label = Label> extends Fitted<State<L>> {
  static readonly kind = "credal-predictions";

  get classes(): L[] {
    return [...this.state.classes];
  }

  get rows(): number {
    const { values, layout, classes } = this.state;
    return values.length / (layout.members * classes.length);
  }

  /** The least and greatest probability of each class. */
  bounds(): Bounds<Matrix> {
    const { lower, upper } = withSets(this.state, (sets) => sets.bounds());
    return { lower: this.#perClass(lower), upper: this.#perClass(upper) };
  }

  /** One distribution a row: the intersection probability, which is the same share of the way through each interval. */
  probabilities(): Matrix {
    return this.#perClass(withSets(this.state, (sets) => sets.bounds()).central);
  }

  /** The most probable class under {@link probabilities}. */
  bestGuess(): L[] {
    return bayesRule({ probabilities: this.probabilities(), classes: this.state.classes });
  }

  /** The classes that a decision rule, `"maximality"` by default, leaves open. A set is never empty. */
  sets(options?: { rule?: DecisionRule }): L[][] {
    const { rule } = readOptions("sets", options, { rule: decisionRule() });
    const { classes } = this.state;
    const utilities = guesses(classes.length);
    const kept = withSets(this.state, (sets) => sets.decide(rule, utilities, classes.length));
    return decodeSets(kept, classes);
  }

  /** The exact least and greatest entropy of each row's set. The source's local search can miss the least. */
  entropy(): Entropies {
    const { lower, upper } = withSets(this.state, (sets) => sets.entropy());
    return { lower, upper, gap: upper.map((most, row) => most - lower[row]) };
  }

  /** Whether each row's set holds that row of `distributions`. */
  contains(distributions: MatrixLike, options?: MembershipOptions): boolean[] {
    const { tolerance } = readOptions("contains", options, { tolerance: number({ min: 0, max: 1 }, 1e-9) });
    const { data, rows, columns } = toMatrix("distributions", distributions, this.state.classes.length);
    if (rows !== this.rows) throw invalidInput(`distributions has ${count(rows, "row")}, but must have ${this.rows}.`);
    const verdicts = withSets(this.state, (sets) => sets.contains(data, columns, tolerance));
    return Array.from(verdicts, Boolean);
  }

  /**
   * `coverage` is the share of sets that hold their row's true distribution. `efficiency` is 1 less the mean width of
   * the probability intervals. Higher is better for both.
   */
  evaluate(distributions: MatrixLike, options?: MembershipOptions): { coverage: number; efficiency: number } {
    const covered = this.contains(distributions, options).filter(Boolean).length;
    checkNotEmpty("distributions", this.rows);
    const { lower, upper } = this.bounds();
    const width = upper.data.reduce((total, high, cell) => total + high - lower.data[cell], 0) / upper.data.length;
    return { coverage: covered / this.rows, efficiency: 1 - width };
  }

  /** One row's set, whose states are the positions in `classes`. */
  at(row: number): CredalSet {
    integer({ min: 0, max: this.rows - 1 })(row, "row");
    const points = this.#perClass(withSets(this.state, (sets) => sets.points(row)));
    const { shape } = this.state.layout;
    if (shape === "bounds") {
      return credalSet({ lower: points.data.subarray(0, points.columns), upper: points.data.subarray(points.columns) });
    }
    const hull = credalSet({ vertices: points });
    return shape === "hull" ? hull : credalSet(hull.bounds());
  }

  #perClass(data: Float64Array): Matrix {
    const columns = this.state.classes.length;
    return { data, rows: data.length / columns, columns };
  }
}

const MOST_NUMBERS = 2 ** 26;

/** Matrices of one shape, from names and unchecked values. */
function readAlike(named: readonly (readonly [name: string, value: unknown])[], columns?: number): Matrix[] {
  const first = toMatrix(named[0][0], named[0][1], columns);
  if (first.data.length * named.length > MOST_NUMBERS) {
    throw new LeewayError("too-large", `There are over ${MOST_NUMBERS} probabilities. Pass fewer rows at a time.`);
  }
  return named.map(([name, value], index) => {
    const matrix = index === 0 ? first : toMatrix(name, value, first.columns);
    if (matrix.rows === first.rows) return matrix;
    throw invalidInput(`${name} has ${count(matrix.rows, "row")}, but ${named[0][0]} has ${first.rows}.`);
  });
}

export function readMembers(members: unknown, columns?: number): Matrix[] {
  checkList("members", members);
  if (members.length === 0) throw invalidInput("members is empty. Give the probabilities of at least one model.");
  return readAlike(
    Array.from(members, (member, index) => [`members[${index}]`, member] as const),
    columns,
  );
}

/**
 * Credal sets from the class probabilities of any ensemble's members, or from lower and upper probabilities, which
 * are tightened to those that a distribution reaches. The options apply only to members; the shape is a box by default.
 * @example
 * const predictions = credalPredictions({ members: [[[0.7, 0.3]], [[0.4, 0.6]]], classes: ["cat", "dog"] });
 * predictions.sets(); // [["cat", "dog"]]
 */
export function credalPredictions<L extends Label = number>(
  data: CredalPredictionData<L>,
  options?: ShapeOptions,
): CredalPredictions<L> {
  checkFields("credalPredictions", data, ["members", "lower", "upper", "classes"]);
  const { members, lower, upper }: Record<string, unknown> = { ...data };
  if ((members === undefined) === (lower === undefined && upper === undefined)) {
    throw invalidInput("credalPredictions takes either { members } or { lower, upper }.");
  }
  const named = data.classes === undefined ? undefined : toClasses("classes", data.classes);
  const isBounds = members === undefined;
  const form = isBounds
    ? { ...readOptions("credalPredictions without members", options, {}), shape: "bounds" as const, trim: 0 }
    : readOptions("credalPredictions", options, shapeChecks("box"));
  const parts = isBounds
    ? readAlike(Object.entries({ lower, upper }), named?.length)
    : readMembers(members, named?.length);
  const size = parts[0].data.length;
  const values = new Float64Array(parts.length * size);
  for (const [index, part] of parts.entries()) values.set(part.data, index * size);
  const classes = named ?? Array.from({ length: parts[0].columns }, (_, code) => code as L);
  const state = { values, layout: { ...form, members: parts.length }, classes };
  // Making the sets checks them.
  withSets(state, () => undefined);
  return new CredalPredictions(state);
}

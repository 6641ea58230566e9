import type { Matrix } from "../../runtime/arrays.js";
import type { ColumnKey } from "../../runtime/columns.js";
import type { FeaturesLike } from "../../runtime/features.js";
import type { Label } from "../../runtime/labels.js";
import { integer, readOptions } from "../../runtime/options.js";
import { type ClassifierState, CredalClassifier } from "./classifier.js";

export interface TreeNode<L extends Label = Label> {
  /** The answer for a row that stops here: at a leaf, or because its value has no branch. */
  readonly labels: L[];
  /** Absent at a leaf. */
  readonly column?: ColumnKey;
  readonly branches: TreeBranch<L>[];
}

export interface TreeBranch<L extends Label = Label> {
  /** A category, a bin of numbers, or null for a gap. */
  readonly value: string | number | { above: number; atMost: number } | null;
  readonly node: TreeNode<L>;
}

/** One or more credal trees. Its `bounds` are the envelope of the credal sets of the leaves that a row reaches. */
export class CredalForest<L extends Label = Label> extends CredalClassifier<L> {
  static override readonly kind = "credal-forest";

  /**
   * The weight of the trees that vote for each class. Each choice of split at the root weighs 1, and a later choice
   * among m splits divides a tree's weight by m.
   */
  weights(x: FeaturesLike): Matrix {
    return this.perClass(this.ask(this.read(x), (model, rows) => model.weights(rows)));
  }

  /** Every tree with its weight. There can be very many, and more than `limit` (100) is a `too-large` error. */
  trees(options?: { limit?: number }): { weight: number; root: TreeNode<L> }[] {
    const { limit } = readOptions("trees", options, { limit: integer({ min: 1 }, 100) });
    const trees = this.ask(this.read([]), (model) => model.trees(limit));
    return trees.map(({ weight, words }) => ({ weight, root: readTree(words, this.state) }));
  }
}

/** Reads the preorder that `ListedTree` describes in Rust. */
function readTree<L extends Label>(words: Uint32Array, state: ClassifierState<L>): TreeNode<L> {
  let position = 0;
  const next = (): number => words[position++];
  function readNode(): TreeNode<L> {
    const labels = Array.from({ length: next() }, () => state.classes[next()]);
    const length = next();
    if (length === 0) return { labels, branches: [] };
    const column = next();
    const branches = Array.from({ length }, () => ({ value: describeCode(next(), column, state), node: readNode() }));
    return { labels, column: state.schema.columns?.[column].name ?? column, branches };
  }
  return readNode();
}

function describeCode(code: number, column: number, { cuts, schema }: ClassifierState): TreeBranch["value"] {
  const edges = cuts[column];
  if (code >= (edges ? edges.length + 1 : schema.categories[column])) return null;
  if (edges) return { above: edges[code - 1] ?? -Infinity, atMost: edges[code] ?? Infinity };
  return schema.columns?.[column].labels?.[code] ?? code;
}

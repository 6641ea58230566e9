import { encodeLabels, type Label } from "../runtime/labels.js";

/** Figures over all rows and, if groups were given, over each group's. */
export type ByGroup<Figures> = Figures & { readonly groups?: (Figures & { readonly group: Label })[] };

export function measureByGroup<Figures>(
  rows: number,
  group: ArrayLike<Label> | undefined,
  measure: (indices: readonly number[]) => Figures,
): ByGroup<Figures> {
  const overall = measure(Array.from({ length: rows }, (_, row) => row));
  if (group === undefined) return overall as ByGroup<Figures>;
  const { classes, codes } = encodeLabels("group", group, rows);
  const members = classes.map((): number[] => []);
  codes.forEach((code, row) => {
    members[code].push(row);
  });
  return { ...overall, groups: classes.map((label, code) => ({ group: label, ...measure(members[code]) })) };
}

export interface Coverage {
  readonly rows: number;
  /** The share of rows whose outcome is inside the prediction. */
  readonly coverage: number;
  /** The standard error of `coverage` due to these rows being a sample. */
  readonly coverageError: number;
}

export function measureCoverage(indices: readonly number[], isCovered: (row: number) => boolean): Coverage {
  const coverage = indices.filter(isCovered).length / indices.length;
  return { rows: indices.length, coverage, coverageError: Math.sqrt((coverage * (1 - coverage)) / indices.length) };
}

export function meanOver(indices: readonly number[], value: (row: number) => number): number {
  return indices.reduce((total, row) => total + value(row), 0) / indices.length;
}

/** Brute force for credal networks. */

/** Every way to take one item from each list. */
export function product<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce((all, list) => all.flatMap((own) => list.map((item) => [...own, item])), [[]] as T[][]);
}

/** Fills the states up to their upper bounds in every order. */
function verticesOf({ lower, upper, vertices }) {
  if (vertices) return vertices;
  const orders = product(lower.map(() => [...lower.keys()])).filter((order) => new Set(order).size === lower.length);
  const points = orders.map((order) => {
    const point = [...lower];
    for (const state of order) point[state] = Math.min(upper[state], point[state] + 1 - point.reduce((a, b) => a + b));
    return point;
  });
  return [...new Map(points.map((point) => [point.map((value) => value.toFixed(12)).join(), point])).values()];
}

/** The range of P(event | evidence) over every choice of a vertex for each row. */
export function enumerateBounds(network, holds: (world: Record<string, string>) => boolean, evidence = {}): number[] {
  const { variables } = network;
  const rows = variables.flatMap((variable) => network.table(variable.name).map((row) => ({ ...variable, ...row })));
  const worlds = product(variables.map(({ name, states }) => states.map((state) => [name, state])))
    .map((entries) => Object.fromEntries(entries))
    .filter((world) => Object.entries(evidence).every(([name, state]) => world[name] === String(state)))
    .map((world) => ({
      holds: holds(world),
      cells: rows.flatMap(({ name, states, parents, given }, row) =>
        parents.every((parent, i) => world[parent] === given[i]) ? [[row, states.indexOf(world[name])]] : [],
      ),
    }));
  const bounds = [1, 0];
  for (const member of product(rows.map(verticesOf))) {
    let [inside, total] = [0, 0];
    for (const { holds, cells } of worlds) {
      const probability = cells.reduce((running, [row, state]) => running * member[row][state], 1);
      total += probability;
      if (holds) inside += probability;
    }
    if (total > 0) [bounds[0], bounds[1]] = [Math.min(bounds[0], inside / total), Math.max(bounds[1], inside / total)];
  }
  return bounds;
}

/** A matcher for a list of numbers, each within `tolerance`. */
export function near(values: readonly number[], tolerance = 1e-9) {
  return {
    asymmetricMatch: (found: number[]) =>
      found.length === values.length && found.every((own, i) => Math.abs(own - values[i]) <= tolerance),
    toAsymmetricMatcher: () => `near ${values.join(", ")}`,
  };
}

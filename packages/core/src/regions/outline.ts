/** The boundary of a plane region, by marching squares. */

export type Point = [x: number, y: number];

const BISECTIONS = 20;

/**
 * Closed rings that have the region on their left, so holes run clockwise. `contains` takes x and y in turn.
 * Every vertex is on the boundary; features smaller than a cell of the grid may be missed.
 */
export function trace(
  contains: (points: Float64Array) => Uint8Array,
  lower: readonly number[],
  upper: readonly number[],
  resolution: number,
): Point[][] {
  // Nodes are at the cells' centers, with two layers beyond the bounds of which the last counts as outside.
  const side = resolution + 4;
  const locate = (node: number): number[] =>
    [node % side, Math.floor(node / side)].map((at, k) => lower[k] + ((at - 1.5) / resolution) * (upper[k] - lower[k]));
  const isInside = new Uint8Array(side * side);
  for (let start = side + 1; start < side * (side - 1); start += side) {
    const line = Array.from({ length: side - 2 }, (_, i) => locate(start + i));
    isInside.set(contains(Float64Array.from(line.flat())), start);
  }

  // A crossing is named by its inner and outer nodes, and leads to the next crossing along the boundary.
  const next = new Map<number, number>();
  for (let node = 0; node < side * (side - 1) - 1; node++) {
    const corner = (k: number): number => node + [0, 1, side + 1, side][k % 4];
    for (let exit = 0; exit < 4; exit++) {
      if (!isInside[corner(exit)] || isInside[corner(exit + 1)]) continue;
      let entry = exit + 2;
      while (!isInside[corner(entry)]) entry++;
      next.set(corner(exit) * side ** 2 + corner(exit + 1), corner(entry) * side ** 2 + corner(entry - 1));
    }
  }

  const crossings = [...next.keys()];
  if (crossings.length === 0) return [];
  const inner = Float64Array.from(crossings.flatMap((crossing) => locate(Math.floor(crossing / side ** 2))));
  const outer = Float64Array.from(crossings.flatMap((crossing) => locate(crossing % side ** 2)));
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = inner.map((value, i) => (value + outer[i]) / 2);
    const held = contains(middle);
    for (let i = 0; i < middle.length; i++) (held[i >> 1] ? inner : outer)[i] = middle[i];
  }

  const vertices = new Map(
    crossings.map((crossing, i): [number, Point] => [crossing, [inner[2 * i], inner[2 * i + 1]]]),
  );
  const rings: Point[][] = [];
  for (const first of crossings) {
    const ring: Point[] = [];
    for (let at = first, vertex = vertices.get(at); vertex; vertex = vertices.get(at)) {
      ring.push(vertex);
      vertices.delete(at);
      at = next.get(at) ?? first;
    }
    if (ring.length > 0) rings.push([...ring, [...ring[0]]]);
  }
  return rings;
}

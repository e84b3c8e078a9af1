/*
 * The convex image of an object, as scikit-image defines it: the voxels whose centres lie in the hull of the middles of
 * the faces of the object's voxels. Those middles are whole numbers once coordinates are doubled, so it is exact.
 */
import { feretDiameter } from './feret.js';
import type { Extents } from './grid.js';
import type { ObjectRuns } from './objects.js';
import { convexHull, type Point } from './quickhull.js';

/** The first and last x in each row of a box of `height` rows a plane. A row is empty where the first is greater. */
interface Rows {
  readonly height: number;
  readonly first: number[];
  readonly last: number[];
}

const emptyRows = (depth: number, height: number): Rows => ({
  height,
  first: new Array<number>(depth * height).fill(Infinity),
  last: new Array<number>(depth * height).fill(-Infinity),
});

function widen({ first, last }: Rows, row: number, from: number, to: number): void {
  if (from < first[row]) first[row] = from;
  if (to > last[row]) last[row] = to;
}

/** Of `count` rows from `start`, those at the corners of the hull's side: `sign` is -1 for the first x, and 1 for the last. */
function cornersOf(xs: readonly number[], sign: number, start = 0, count = xs.length): number[] {
  const chain: number[] = [];
  for (let row = start; row < start + count; row++) {
    if (!Number.isFinite(xs[row])) continue;
    while (chain.length > 1) {
      const a = chain[chain.length - 2];
      const b = chain[chain.length - 1];
      if (sign * ((xs[b] - xs[a]) * (row - a) - (xs[row] - xs[a]) * (b - a)) > 0) break;
      chain.pop();
    }
    chain.push(row);
  }
  return chain;
}

/** The corners of the hull of the voxel centres in each plane. Neighbours in the list are near each other. */
function outlineOf({ height, first, last }: Rows): Point[] {
  const points: Point[] = [];
  for (let z = 0, start = 0; start < first.length; z++, start += height) {
    for (const row of cornersOf(first, -1, start, height)) points.push([z, row - start, first[row]]);
    for (const row of cornersOf(last, 1, start, height).reverse()) points.push([z, row - start, last[row]]);
  }
  return points;
}

function convexInPlane({ height, first, last }: Rows): Rows {
  const doubled = emptyRows(1, 2 * height + 1);
  for (let y = 0; y < height; y++) {
    widen(doubled, 2 * y, 2 * first[y], 2 * last[y]);
    widen(doubled, 2 * y + 1, 2 * first[y] - 1, 2 * last[y] + 1);
    widen(doubled, 2 * y + 2, 2 * first[y], 2 * last[y]);
  }
  const side = (xs: number[], sign: number, inwards: (x: number) => number): number[] => {
    const corners = cornersOf(xs, sign);
    let k = 0;
    return first.map((_, y) => {
      while (corners[k + 1] < 2 * y + 1) k++;
      const [a, b] = [corners[k], corners[k + 1]];
      return inwards((xs[a] * (b - a) + (xs[b] - xs[a]) * (2 * y + 1 - a)) / (2 * (b - a)));
    });
  };
  return { height, first: side(doubled.first, -1, Math.ceil), last: side(doubled.last, 1, Math.floor) };
}

const faceMiddles = ([z, y, x]: Point): Point[] => [
  [2 * z, 2 * y, 2 * x - 1],
  [2 * z, 2 * y, 2 * x + 1],
  [2 * z, 2 * y - 1, 2 * x],
  [2 * z - 1, 2 * y, 2 * x],
  [2 * z, 2 * y + 1, 2 * x],
  [2 * z + 1, 2 * y, 2 * x],
];

/** Positive where the row at `z` and `y` passes to the left of the edge from `a` to `b`, seen along x. */
const sideOf = (a: Point, b: Point, z: number, y: number): number =>
  (b[0] - a[0]) * (2 * y - a[1]) - (b[1] - a[1]) * (2 * z - a[0]);

function convexInSpace(rows: Rows): Rows {
  const { height } = rows;
  const convex = emptyRows(rows.first.length / height, height);
  const points: Point[] = [];
  for (const centre of outlineOf(rows)) points.push(...faceMiddles(centre));
  for (const { corners, normal, offset } of convexHull(points.slice(0, 4), points.slice(4))) {
    const [a, b, c] = corners;
    const facing = Math.sign(normal[2]);
    if (facing === 0) continue;
    const [lowY, highY] = [Math.min(a[1], b[1], c[1]), Math.max(a[1], b[1], c[1])];
    for (let z = (Math.min(a[0], b[0], c[0]) + 1) >> 1; 2 * z <= Math.max(a[0], b[0], c[0]); z++) {
      for (let y = (lowY + 1) >> 1; 2 * y <= highY; y++) {
        if (facing * sideOf(a, b, z, y) < 0 || facing * sideOf(b, c, z, y) < 0 || facing * sideOf(c, a, z, y) < 0)
          continue;
        const x = (offset - 2 * z * normal[0] - 2 * y * normal[1]) / (2 * normal[2]);
        if (facing > 0) convex.last[z * height + y] = Math.floor(x);
        else convex.first[z * height + y] = Math.ceil(x);
      }
    }
  }
  // A row can pass through the hull between two centres.
  convex.first.forEach((from, row) => {
    if (from > convex.last[row]) [convex.first[row], convex.last[row]] = [Infinity, -Infinity];
  });
  return convex;
}

/** The number of voxels in the convex image, and its greatest width. `start` and `stop` are the object's box. */
export function measureHull(
  { starts, stops }: ObjectRuns,
  { start, stop }: { readonly start: Extents; readonly stop: Extents },
  shape: Extents,
  spacing: readonly number[],
): { voxels: number; feretDiameter: number } {
  if (shape.length === 0 || shape.length > 3) return { voxels: NaN, feretDiameter: NaN };
  const [width, planeHeight] = [shape.at(-1)!, shape.at(-2) ?? 1];
  const [z0, y0, x0] = [start.at(-3) ?? 0, start.at(-2) ?? 0, start.at(-1)!];
  const [depth, height] = [(stop.at(-3) ?? 1) - z0, (stop.at(-2) ?? 1) - y0];
  const rows = emptyRows(depth, height);
  for (let run = 0; run < starts.length; run++) {
    const line = Math.floor(starts[run] / width);
    const row = (Math.floor(line / planeHeight) - z0) * height + (line % planeHeight) - y0;
    widen(rows, row, starts[run] - line * width - x0, stops[run] - 1 - line * width - x0);
  }
  const convex = depth === 1 ? convexInPlane(rows) : convexInSpace(rows);
  return {
    voxels: convex.first.reduce((sum, from, row) => sum + Math.max(0, convex.last[row] - from + 1), 0),
    feretDiameter: feretDiameter(outlineOf(convex), [spacing.at(-3) ?? 0, spacing.at(-2) ?? 0, spacing.at(-1)!]),
  };
}

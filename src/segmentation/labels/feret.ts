import type { Point } from './quickhull.js';

/** Points are compared in groups of this many, so that most pairs of groups are passed over. */
const groupSize = 16;

/** The greatest squared distance between the middles of faces of two voxels, which are so many steps apart. */
function squaredSpan(dz: number, dy: number, dx: number, spacing: Point): number {
  const z = Math.abs(dz) * spacing[0];
  const y = Math.abs(dy) * spacing[1];
  const x = Math.abs(dx) * spacing[2];
  // The farthest two face opposite ways along one axis.
  const gain = Math.max(
    (2 * z + spacing[0]) * spacing[0],
    (2 * y + spacing[1]) * spacing[1],
    (2 * x + spacing[2]) * spacing[2],
  );
  return z * z + y * y + x * x + gain;
}

interface Group {
  readonly points: readonly Point[];
  readonly low: readonly number[];
  readonly high: readonly number[];
}

function groupOf(points: readonly Point[]): Group {
  const [low, high] = [[...points[0]], [...points[0]]];
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return { points, low, high };
}

const reach = (a: Group, b: Group, axis: number): number =>
  Math.max(a.high[axis] - b.low[axis], b.high[axis] - a.low[axis]);

function widest(these: readonly Point[], those: readonly Point[], spacing: Point): number {
  let most = 0;
  for (const p of these)
    for (const q of those) most = Math.max(most, squaredSpan(p[0] - q[0], p[1] - q[1], p[2] - q[2], spacing));
  return most;
}

/** The greatest distance between the middles of any two faces of these voxels. */
export function feretDiameter(voxels: readonly Point[], spacing: Point): number {
  const groups: Group[] = [];
  for (let at = 0; at < voxels.length; at += groupSize) groups.push(groupOf(voxels.slice(at, at + groupSize)));
  let most = 0;
  groups.forEach((a, i) => {
    for (let j = groups.length - 1; j >= i; j--) {
      const b = groups[j];
      if (squaredSpan(reach(a, b, 0), reach(a, b, 1), reach(a, b, 2), spacing) > most)
        most = Math.max(most, widest(a.points, b.points, spacing));
    }
  });
  return Math.sqrt(most);
}

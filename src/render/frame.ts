/* What tells the reader of a rendering where things lie: the outline of the volume, and the directions of its axes. */
import { type NdArray, type PerAxis, type Position, type TinyVector, wrap } from '../array/index.js';
import type { Camera } from './camera.js';
import type { Canvas } from './canvas.js';
import { threeNumbers } from './checks.js';
import type { Path, Point } from './lettering.js';

/**
 * Where a volume lies, in the order (z, y, x). The centre of its first voxel is the origin.
 *
 * @category Meshes
 */
export interface VolumeBox {
  /** The number of voxels along each axis. */
  readonly shape: Position<3>;
  /** The size of a voxel; 1 by default. */
  readonly spacing?: PerAxis<3>;
}

const axes = [0, 1, 2];
const cornerNumbers = [0, 1, 2, 3, 4, 5, 6, 7];

/** The outer corners of a volume's voxels, as (x, y, z). Bit k of a corner's number says which end of axis k it is at. */
export function boxCorners(shape: PerAxis<3>, spacing: PerAxis<3> = 1): NdArray<TinyVector<'f32', 3>, 1> {
  const extents = threeNumbers(shape, 'the shape of the box', 0).toReversed();
  const sides = threeNumbers(spacing, 'the spacing of the box', 0).toReversed();
  const values = cornerNumbers.flatMap((corner) =>
    axes.map((k) => (((corner >> k) & 1) * extents[k] - 0.5) * sides[k]),
  );
  return wrap(Float32Array.from(values), [8, 3]).pack();
}

/** Draws the edges of the three far walls, which hide nothing inside. `points` are the corners in pixels. */
export function drawBox(canvas: Canvas, points: readonly TinyVector<'f32', 3>[], thickness: number): void {
  const heights = points.map((point) => point.get(2));
  const nearest = heights.indexOf(Math.max(...heights));
  const at = (corner: number): Point => [points[corner].get(0), points[corner].get(1)];
  const edges = cornerNumbers
    .flatMap((corner) => axes.map((k) => [corner, corner | (1 << k)]))
    .filter(([from, to]) => from !== to && from !== nearest && to !== nearest);
  canvas.stroke(
    edges.map((edge) => edge.map(at)),
    thickness,
    0.35,
  );
}

/** How far the axes reach from their origin, with their names, in heights of a digit. */
export const axesReach = 3.8;

export function drawAxes(canvas: Canvas, camera: Camera, [x, y]: Point, em: number): void {
  for (const axis of axes) {
    const [dx, dy] = camera.direction(axis);
    const seen = Math.hypot(dx, dy);
    if (seen < 0.1) continue;
    const along = (distance: number): Point => [x + (dx / seen) * distance * em, y + (dy / seen) * distance * em];
    const line: Path = [[x, y], along(2 * seen)];
    const [left, middle] = along(2 * seen + 0.75);
    canvas.stroke([line], 0.1 * em);
    canvas.text('xyz'[axis], [left, middle + 0.33 * em], em, 0.5);
  }
}

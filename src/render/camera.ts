import { ArgumentError, type Expr, type TinyVector, zip } from '../array/index.js';
import type { Point } from './lettering.js';
import { type Rows, times, transformPoints, type Vectors } from './transform.js';

/**
 * From the (x, y, z) of a volume to the directions of the eye. Unturned, it shows x to the right and y down, as a
 * slice does, and z away.
 */
export function rotationOf(azimuth: number, elevation: number): Rows {
  if (!Number.isFinite(azimuth) || !Number.isFinite(elevation)) {
    throw new ArgumentError('azimuth and elevation must be finite numbers of degrees');
  }
  const [[sa, ca], [se, ce]] = [azimuth, elevation].map((degrees) =>
    [Math.sin, Math.cos].map((wave) => wave((degrees * Math.PI) / 180)),
  );
  return [
    [ca, 0, sa, 0],
    [-se * sa, -ce, se * ca, 0],
    [ce * sa, -se, -ce * ca, 0],
    [0, 0, 0, 1],
  ];
}

/** An orthographic camera, so that one scale holds at every depth. */
export class Camera {
  /** Pixels for one unit of length. */
  readonly scale: number;
  /** Of the scene, in pixels. */
  readonly width: number;
  readonly height: number;
  /** Puts the middle of the scene on the line of sight, its own size away from the eye. */
  readonly modelview: Rows;
  readonly #distance: number;

  /** Frames the points, so that they just fit into a width and a height in pixels. */
  constructor(rotation: Rows, points: Vectors, [across, down]: Point) {
    const turned = transformPoints(rotation, points);
    const bounds = points.size > 0 ? turned.minmax() : undefined;
    const [low, high] = bounds
      ? [[...bounds.min], [...bounds.max]]
      : [
          [0, 0, 0],
          [1, 1, 1],
        ];
    const sides = high.map((end, axis) => end - low[axis]);
    this.scale = 1 / (Math.max(sides[0] / across, sides[1] / down) || 1);
    [this.width, this.height] = sides.map((side) => Math.max(1, Math.round(side * this.scale)));
    this.#distance = Math.hypot(...sides);
    const shift = sides.map((side, axis) => -low[axis] - side / 2 - (axis === 2 ? this.#distance : 0));
    this.modelview = rotation.map((row, axis) => (axis < 3 ? row.with(3, shift[axis]) : row));
  }

  /** To pixels: across and down, with the middle of the scene at `middle`, and towards the viewer. */
  project(points: Vectors, middle: Point): Expr<TinyVector<'f32', 3>> {
    const eye = transformPoints(this.modelview, points);
    const [x, y, z] = [eye.component(0), eye.component(1).neg(), eye.component(2).add(this.#distance)];
    return zip([x.mul(this.scale).add(middle[0]), y.mul(this.scale).add(middle[1]), z.mul(this.scale)]);
  }

  /** Where the unit vector of an axis points: across, down, and towards the viewer. */
  direction(axis: number): number[] {
    const [x, y, z] = times(this.modelview, [0, 0, 0].with(axis, 1));
    return [x, -y, z];
  }
}

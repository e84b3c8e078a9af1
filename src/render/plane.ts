// One plane in a figure: its grey levels, the outlines of its labels, and their numbers.
import { ArgumentError, concat, ShapeError, where, type Expr, type Real } from '../array/index.js';
import { showShape } from '../core/view.js';
import type { Canvas } from './canvas.js';
import { checkRealArray } from './checks.js';
import type { Figure } from './figure.js';
import type { Point } from './lettering.js';
import { paintGrey, paintOutlines } from './panel.js';

export type Range = readonly [black: number, white: number];

const saturated = 0.002;

export function usualRange(planes: readonly Expr<Real, 2>[]): Range {
  const all: Expr<'f64', 1> = concat(
    planes.map((plane) => plane.cast('f64').flatten()),
    0,
  );
  const sorted = all.filter(all.isFinite()).eval().toTypedArray().sort();
  const cut = Math.floor(saturated * sorted.length);
  // A few bright voxels on a flat ground would be cut away whole.
  const skip = sorted[cut] < sorted[sorted.length - 1 - cut] ? cut : 0;
  const [black = 0, white = 0] = [sorted[skip], sorted[sorted.length - 1 - skip]];
  return [black, white > black ? white : Infinity];
}

export function checkShown(x: Expr, rank: 2 | 3, { labels, range }: { labels?: Expr; range?: Range }): void {
  const name = rank === 2 ? 'the image' : 'the volume';
  checkRealArray(x, name);
  const shape = showShape(x.shape);
  if (x.rank !== rank || x.size === 0) throw new ShapeError(`${name} must have ${rank} axes and a voxel, not ${shape}`);
  if (labels !== undefined) checkRealArray(labels, 'the labels');
  if (labels && labels.shape.join() !== x.shape.join()) {
    throw new ShapeError(`the labels must have the shape of ${name}, ${shape}, not ${showShape(labels.shape)}`);
  }
  if (range !== undefined && !(Number.isFinite(range[0]) && Number.isFinite(range[1]) && range[0] !== range[1])) {
    throw new ArgumentError('the range must be two different finite numbers');
  }
}

/** Where a plane lies on the canvas, in pixels. */
export interface Place {
  readonly corner: Point;
  readonly width: number;
  readonly height: number;
}

/** Writes each label at its centroid, in white on a black rim so that it shows on any grey. */
function writeNumbers(
  canvas: Canvas,
  { corner: [left, top], width, height }: Place,
  labels: Expr<Real, 2>,
  em: number,
): void {
  const [rows, columns] = labels.shape;
  const sums = new Map<number, [count: number, y: number, x: number]>();
  labels
    .cast('f64')
    .toTypedArray()
    .forEach((label, i) => {
      if (label === 0) return;
      const [count, y, x] = sums.get(label) ?? [0, 0, 0];
      sums.set(label, [count + 1, y + Math.floor(i / columns), x + (i % columns)]);
    });
  for (const [label, [count, y, x]] of sums) {
    const across = Math.sqrt((count * width * height) / labels.size);
    const tall = Math.min(0.75 * em, Math.max(6, across / 3));
    const at: Point = [
      left + ((x / count + 0.5) * width) / columns,
      top + ((y / count + 0.5) * height) / rows + tall / 2,
    ];
    canvas.rimmedText(String(label), at, tall);
  }
}

export interface Plane {
  readonly values: Expr<Real, 2>;
  readonly labels: Expr<Real, 2> | undefined;
  readonly range: Range;
  readonly numbers: boolean;
}

export function drawPlane(canvas: Canvas, place: Place, plane: Plane, { size, em }: Figure): void {
  const {
    values,
    labels,
    numbers,
    range: [black, white],
  } = plane;
  const panel = canvas.part(place.corner, place.width, place.height);
  const levels = values
    .cast('f64')
    .sub(black)
    .div(white - black);
  paintGrey(panel, where(levels.isNaN(), 0, levels.clip(0, 1)).cast('f32'));
  if (labels) paintOutlines(panel, labels, size / 600);
  if (labels && numbers) writeNumbers(canvas, place, labels, em);
}

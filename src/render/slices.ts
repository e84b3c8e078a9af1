import { IndexError, type Expr, type PerAxis, type Position, type Real } from '../array/index.js';
import { checkFlag, checkOptions } from '../core/checks.js';
import { showShape } from '../core/view.js';
import { Canvas, type Picture } from './canvas.js';
import { threeNumbers } from './checks.js';
import { figureOf, scaleBarOf, showLength, type FigureOptions } from './figure.js';
import { lettering, type Point } from './lettering.js';
import { checkShown, drawPlane, usualRange } from './plane.js';

/**
 * Options of {@link renderSlices}.
 *
 * @category Pictures
 */
export interface SliceOptions extends FigureOptions {
  /** Of the volume's shape. Each label but 0 gets an outline in its {@link labelColor}. */
  readonly labels?: Expr<Real, 3>;
  /** The size of a voxel. With it the unit is µm by default, and without it px. */
  readonly spacing?: PerAxis<3>;
  /** The index of the voxel that the three planes share; the middle one by default. */
  readonly at?: Position<3>;
  /** The values shown as black and as white. By default, 0.2% of the planes lies beyond each. */
  readonly range?: readonly [black: number, white: number];
  /** Write each label on its object. */
  readonly numbers?: boolean;
}

/** The planes, by the axis that they cut: what they are called, and the axes that run down and across them. */
const views = [
  { name: 'xy', down: 1, across: 2 },
  { name: 'xz', down: 0, across: 2 },
  { name: 'zy', down: 1, across: 0 },
];

/** The planes through the voxel `at` of a part of a volume, by the axis that they cut. The part begins at `start`. */
export interface Planes {
  readonly shape: readonly number[];
  readonly start: readonly number[];
  readonly at: readonly number[];
  readonly planes: readonly Expr<Real, 2>[];
  readonly labels: readonly Expr<Real, 2>[] | undefined;
}

const upright = (plane: Expr<Real, 2>, axis: number): Expr<Real, 2> => (axis === 2 ? plane.transpose() : plane);

/**
 * Three orthogonal planes of a volume in grey, to one scale: xy, with zy to its right and xz below. Each says where it
 * was cut, and ticks mark where the other two cross it.
 *
 * @throws ShapeError unless the volume has rank 3 and the labels its shape; IndexError if `at` lies outside.
 * @category Pictures
 * @example
 * ```ts
 * import { writeImage } from 'ndfuse/io';
 * import { renderSlices } from 'ndfuse/render';
 * import { indices } from 'ndfuse';
 *
 * const [z, y, x] = indices([20, 60, 80]);
 * const radius = z.sub(10).mul(2).hypot(y.sub(30)).hypot(x.sub(40));
 * await writeImage('slices.png', renderSlices(radius.neg(), { labels: radius.lt(15), spacing: [2, 1, 1], size: 300 }));
 * ```
 */
export function renderSlices(volume: Expr<Real, 3>, options: SliceOptions = {}): Picture {
  checkOptions(options, ['labels', 'spacing', 'at', 'range', 'numbers', 'size', 'background', 'unit', 'scaleBar']);
  checkShown(volume, 3, options);
  const { shape } = volume;
  const at = options.at ? threeNumbers(options.at, 'at') : shape.map((extent) => Math.floor(extent / 2));
  if (!at.every((index, axis) => Number.isInteger(index) && index >= 0 && index < shape[axis])) {
    throw new IndexError(`${showShape(at)} is not a voxel of a volume of shape ${showShape(shape)}`);
  }
  const cut = (x: Expr<Real, 3>): Expr<Real, 2>[] => at.map((index, axis) => x.pick(axis, index).eval());
  const labels = options.labels && cut(options.labels);
  return renderPlanes({ shape, start: [0, 0, 0], at, planes: cut(volume), labels }, options);
}

export function renderPlanes(
  { shape, start, at, planes, labels }: Planes,
  options: Omit<SliceOptions, 'labels' | 'at'>,
): Picture {
  const figure = figureOf(options, options.spacing === undefined ? 'px' : 'µm');
  const spacing = threeNumbers(options.spacing ?? 1, 'the spacing', 0);
  const { em, size } = figure;
  const lengths = shape.map((extent, axis) => extent * spacing[axis]);
  const header = Math.round(2.8 * em);
  const scale = Math.min(
    (size - 3 * em) / (lengths[2] + lengths[0]),
    (size - 2 * header - em) / (lengths[1] + lengths[0]),
  );
  const pixels = lengths.map((length) => Math.max(1, Math.round(length * scale)));
  const captions = views.map(
    ({ name }, axis) => `${name}   ${'zyx'[axis]} = ${showLength((start[axis] + at[axis]) * spacing[axis], figure)}`,
  );
  const [xy, xz, zy] = captions.map((caption, axis) =>
    Math.ceil(Math.max(lettering(caption, em).width, pixels[views[axis].across])),
  );
  const bar = scaleBarOf(figure, scale);
  const [right, below] = [Math.max(xy, xz) + 2 * em, 2 * header + pixels[1]];
  const corners: Point[] = [
    [em, header],
    [em, below],
    [right, header],
  ];
  const canvas = new Canvas(
    right + Math.max(zy, bar.width) + em,
    below + Math.max(pixels[0], bar.height - em) + em,
    figure.background,
  );

  const [range, numbers] = [options.range ?? usualRange(planes), checkFlag(options.numbers, 'numbers')];
  const crossing = at.map((index, axis) => ((index + 0.5) / shape[axis]) * pixels[axis]);
  for (const [axis, { down, across }] of views.entries()) {
    const [left, top] = corners[axis];
    const plane = {
      values: upright(planes[axis], axis),
      labels: labels && upright(labels[axis], axis),
      range,
      numbers,
    };
    drawPlane(canvas, { corner: corners[axis], width: pixels[across], height: pixels[down] }, plane, figure);
    canvas.text(captions[axis], [left, top - 0.7 * em], em);
    const [x, y, bottom] = [left + crossing[across], top + crossing[down], top + pixels[down]];
    const [near, far] = [0.1 * em + 1, 0.5 * em + 1];
    canvas.stroke(
      [
        [
          [x, bottom + near],
          [x, bottom + far],
        ],
        [
          [left - near, y],
          [left - far, y],
        ],
      ],
      0.1 * em,
    );
  }
  bar.draw(canvas);
  return canvas.toPicture();
}

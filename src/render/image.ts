import { perAxis, type Expr, type PerAxis, type Real } from '../array/index.js';
import { checkFlag, checkOptions } from '../core/checks.js';
import { Canvas, type Picture } from './canvas.js';
import { threeNumbers } from './checks.js';
import { figureOf, scaleBarOf } from './figure.js';
import { checkShown, drawPlane, usualRange } from './plane.js';
import type { SliceOptions } from './slices.js';

/**
 * Options of {@link renderImage}.
 *
 * @category Pictures
 */
export interface ImageOptions extends Omit<SliceOptions, 'labels' | 'spacing' | 'at'> {
  /** Of the image's shape. Each label but 0 gets an outline in its {@link labelColor}. */
  readonly labels?: Expr<Real, 2>;
  /** The size of a pixel. With it the unit is µm by default, and without it px. */
  readonly spacing?: PerAxis<2>;
}

/**
 * An image in grey, with the outlines of its labels and a scale bar below it.
 *
 * @throws ShapeError unless the image has rank 2 and the labels its shape.
 * @category Pictures
 * @example
 * ```ts
 * import { indices } from 'ndfuse';
 * import { writeImage } from 'ndfuse/io';
 * import { renderImage } from 'ndfuse/render';
 *
 * const [y, x] = indices([60, 80]);
 * const radius = y.sub(30).hypot(x.sub(40));
 * await writeImage('disc.png', renderImage(radius.neg(), { labels: radius.lt(15), numbers: true, size: 300 }));
 * ```
 */
export function renderImage(image: Expr<Real, 2>, options: ImageOptions = {}): Picture {
  checkOptions(options, ['labels', 'spacing', 'range', 'numbers', 'size', 'background', 'unit', 'scaleBar']);
  checkShown(image, 2, options);
  const numbers = checkFlag(options.numbers, 'numbers');
  const figure = figureOf(options, options.spacing === undefined ? 'px' : 'µm');
  const [down, across] = perAxis(options.spacing ?? 1, 2, 'the spacing');
  const [, ...spacing] = threeNumbers([1, down, across], 'the spacing', 0);
  const { em, size } = figure;
  const lengths = image.shape.map((extent, axis) => extent * spacing[axis]);
  const scale = Math.min((size - 5 * em) / lengths[0], (size - 2 * em) / lengths[1]);
  const [height, width] = lengths.map((length) => Math.max(1, Math.round(length * scale)));
  const bar = scaleBarOf(figure, scale);
  const canvas = new Canvas(Math.max(width, bar.width) + 2 * em, height + 1.5 * bar.height + 2 * em, figure.background);
  const [values, labels] = [image.eval(), options.labels?.eval()];
  const range = options.range ?? usualRange([values]);
  drawPlane(canvas, { corner: [em, em], width, height }, { values, labels, range, numbers }, figure);
  bar.draw(canvas);
  return canvas.toPicture();
}

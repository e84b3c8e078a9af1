/* The least or the greatest value in a window of each kind. */
import { ArgumentError, DTypeError, isExpr, ShapeError, stencil, type Expr, type Real } from '../../array/index.js';
import { componentTypeOf } from '../../core/dtype.js';
import { dot, rowMajorStrides, sameShape, showShape } from '../../core/view.js';
import { edgeAlong, underOneBoundary } from '../boundaries.js';
import { checkKernel, realWeights } from '../linear/weights.js';
import { combine, spansOf, windowAlong, type Span } from '../local/box.js';
import { extension, type Edge } from '../options.js';
import { samplesBefore } from '../origin.js';
import { footprintOf, neutralsOf, offsetsOf, type MorphologyOptions, type Offset } from './window.js';

export type Operation = 'min' | 'max';

/** Up to this many neighbours, one stencil is cheaper than a stage for each distinct row. */
const mostDirect = 16;

/**
 * Splits a footprint into its slices along `axis`, and those along the axes before it. Equal slices are equal nodes,
 * which the engine computes once, so a ball costs about as much as a disc has samples.
 */
function overFootprint(
  x: Expr<Real>,
  operation: Operation,
  offsets: readonly Offset[],
  axis: number,
  edge: Edge,
): Expr<Real> {
  const all = (parts: Expr<Real>[]): Expr<Real> => parts.reduce(combine[operation]);
  if (axis <= 0 || offsets.length <= mostDirect)
    return stencil(x, (at) => all(offsets.map((offset) => at.by(offset))), extension(edge));
  const slices = new Map<number, Offset[]>();
  for (const offset of offsets) {
    const slice = slices.get(offset[axis]) ?? [];
    slice.push(offset.with(axis, 0));
    slices.set(offset[axis], slice);
  }
  return all(
    Array.from(slices, ([distance, slice]) =>
      stencil(overFootprint(x, operation, slice, axis - 1, edge), (at) => at.along(axis, distance), extension(edge)),
    ),
  );
}

/** Neighbours of one height share a subtraction. */
function overHeights(
  x: Expr<Real>,
  operation: Operation,
  offsets: readonly Offset[],
  heights: readonly number[],
  edge: Edge,
): Expr<Real> {
  const levels = new Map<number, Offset[]>();
  heights.forEach((height, k) => {
    const level = levels.get(height) ?? [];
    level.push(offsets[k]);
    levels.set(height, level);
  });
  const all = (parts: Expr<Real>[]): Expr<Real> => parts.reduce(combine[operation]);
  return stencil(
    x,
    (at) =>
      all(
        Array.from(levels, ([height, level]) =>
          all(level.map((offset) => at.by(offset))).add(operation === 'min' ? -height : height),
        ),
      ),
    extension(edge),
  );
}

/** A checked window: a box, or the offsets of a footprint, which may have a height each. */
export type Window =
  | { readonly box: readonly Span[] }
  | { readonly offsets: readonly Offset[]; readonly heights?: readonly number[] | undefined };

export function checkWindow(x: Expr, window: unknown, { origin, heights: given }: MorphologyOptions): Window {
  const { rank } = x;
  if (given === undefined) {
    const offsets = footprintOf(window, rank, origin);
    return offsets ? { offsets } : { box: spansOf(window, rank, origin) };
  }
  if (componentTypeOf(x) === 'bool') throw new DTypeError('heights need numbers, not bool');
  const offsets = offsetsOf(window, rank, origin);
  const sides = isExpr(window) ? window.shape : spansOf(window, rank, origin).map(({ size }) => size);
  if (!sameShape(checkKernel(given, rank, 'heights').shape, sides))
    throw new ShapeError(`heights needs the window's shape ${showShape(sides)}, not ${showShape(given.shape)}`);
  const [all, strides] = [realWeights(given), rowMajorStrides(sides)];
  const centre = dot(samplesBefore(sides, origin), strides);
  const heights = offsets.map((offset) => all[centre + dot(offset, strides)]);
  if (!heights.every(Number.isFinite))
    throw new ArgumentError('heights must be finite: leave samples out with a footprint');
  return { offsets, heights };
}

/** With `turned`, the window is reflected through its centre. For a window with heights, `x` must hold floats. */
export function overWindow(
  x: Expr<Real>,
  operation: Operation,
  window: Window,
  given: Edge,
  turned: boolean,
): Expr<Real> {
  const filled = (edge: Edge): Edge =>
    edge.boundary === 'crop' ? { boundary: 'value', value: neutralsOf(x)[operation === 'min' ? 1 : 0] } : edge;
  if ('offsets' in window) {
    const offsets = window.offsets.map((offset) => offset.map((k) => (turned ? 0 - k : k)));
    return underOneBoundary(x, offsets, given, (y, edge) =>
      window.heights
        ? overHeights(y, operation, offsets, window.heights, filled(edge))
        : overFootprint(y, operation, offsets, x.rank - 1, filled(edge)),
    );
  }
  return window.box.reduce(
    (y, { axis, size, before }) => {
      // To either side, a window that reaches a whole period already holds every value.
      const [back, ahead] = [before, size - 1 - before].map((reach) => Math.min(reach, 2 * x.shape[axis]));
      const span = { axis, size: back + ahead + 1, before: turned ? ahead : back };
      return windowAlong(y, operation, span, filled(edgeAlong(given, axis)));
    },
    x.cast(componentTypeOf(x) as Real),
  );
}

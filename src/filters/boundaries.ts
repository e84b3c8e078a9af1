/* A boundary for each axis, in filters that are written for one. */
import { pad, type Elem, type Expr } from '../array/index.js';
import type { Edge } from './options.js';

export function edgeAlong(edge: Edge, axis: number): Edge {
  const boundary = edge.boundaries?.[axis] ?? edge.boundary;
  return { boundary, value: boundary === 'value' ? edge.value : 0 };
}

/**
 * Runs a filter that reads `offsets` under a single boundary. Where the axes differ, the array is first continued along
 * each by its own rule, so that the filter meets an end only under `'crop'`.
 */
export function underOneBoundary<T extends Elem>(
  x: Expr<T>,
  offsets: readonly (readonly number[])[],
  edge: Edge,
  filter: (x: Expr<T>, edge: Edge) => Expr<T>,
): Expr<T> {
  const { boundaries } = edge;
  const single: Edge = { boundary: edge.boundary, value: edge.boundary === 'value' ? edge.value : 0 };
  if (!boundaries || x.size === 0) return filter(x, single);
  const reach = boundaries.map((boundary, axis) =>
    boundary === 'crop' ? 0 : offsets.reduce((most, offset) => Math.max(most, Math.abs(offset[axis])), 0),
  );
  const continued = boundaries.reduce((y: Expr<T>, boundary, axis): Expr<T> => {
    if (boundary === 'crop' || reach[axis] === 0) return y;
    const widths = reach.map((width, k) => (k === axis ? width : 0));
    return pad(y as Expr, widths, { boundary, value: edgeAlong(edge, axis).value }) as Expr<T>;
  }, x);
  return reach.reduce(
    (y: Expr, width, axis) => (width === 0 ? y : y.sliceAlong(axis, `${width}:${-width}`)),
    filter(continued, single),
  ) as Expr<T>;
}

/* Windows that are boxes. An even one reaches one sample further towards the lower index. */
import { indices, LimitError, limits, running, stencil, type Elem, type Expr, type Real } from '../../array/index.js';
import { checkPerAxis, extension, type Edge } from '../options.js';
import { samplesBefore } from '../origin.js';

/** Up to this length, reading every sample is cheaper than a running window. */
const longestDirect = 5;

/** The length of a box along each axis. 1 or less leaves an axis alone. */
function checkBox(size: unknown, rank: number): number[] {
  return checkPerAxis(size, rank, 'a window', 'a whole number').map((length) => {
    if (length > limits.window) throw new LimitError(`a window of ${length} is beyond the limit of ${limits.window}`);
    return Math.max(1, length);
  });
}

/** A window along one axis, of whose samples `before` precede the position. */
export interface Span {
  readonly axis: number;
  readonly size: number;
  readonly before: number;
}

/** A box as a window along each axis. */
export function spansOf(size: unknown, rank: number, origin: unknown): Span[] {
  const sides = checkBox(size, rank);
  return samplesBefore(sides, origin).map((before, axis) => ({ axis, size: sides[axis], before }));
}

export const samplesIn = (box: readonly Span[]): number => box.reduce((count, { size }) => count * size, 1);

/** The offsets of a window along one axis. */
export const reachOf = (size: number, before: number): number[] => Array.from({ length: size }, (_, k) => k - before);

/** How many samples of the window at each index lie inside a line of `n`. */
export const countInside =
  (size: number, before: number, n: number) =>
  (index: number): number =>
    Math.min(n, index - before + size) - Math.max(0, index - before);

/** Where the neighbour at `distance` along an axis lies inside `x`. */
export function isInside({ shape }: Expr, axis: number, distance: number): Expr<'bool'> {
  const position: Expr<'i32'> = indices([...shape])[axis];
  return distance < 0 ? position.ge(BigInt(-distance)) : position.lt(BigInt(shape[axis] - distance));
}

/** The ways to combine two samples, which work alike on vectors and, for sums, on complex numbers. */
export const combine = {
  sum: (a: Expr<Real>, b: Expr<Real>): Expr<Real> => a.add(b),
  min: (a: Expr<Real>, b: Expr<Real>): Expr<Real> => a.minimum(b),
  max: (a: Expr<Real>, b: Expr<Real>): Expr<Real> => a.maximum(b),
};

/** The sum, minimum or maximum of a window along one axis, in the element type of `x`. */
export function windowAlong<T extends Elem>(
  x: Expr<T>,
  operation: keyof typeof combine,
  window: Span,
  edge: Edge,
): Expr<T>;
export function windowAlong(
  x: Expr<Real>,
  operation: keyof typeof combine,
  { axis, size, before }: Span,
  edge: Edge,
): Expr<Real> {
  if (size === 1 || x.size === 0) return x;
  if (size > longestDirect) return running(x, operation, { axis, size, before, ...extension(edge) });
  const offsets = reachOf(size, before);
  return stencil(x, (at) => offsets.map((k) => at.along(axis, k)).reduce(combine[operation]), extension(edge));
}

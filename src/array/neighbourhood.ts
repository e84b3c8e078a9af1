import type { Padded } from '../../types/arranging.js';
import type { HasName } from '../../types/extents.js';
import type { OnlyIf, Seen } from '../../types/gates.js';
import type { AnyOf, IsUnion, Joint } from '../../types/unions.js';
import type { WrongCount } from '../../types/expr.js';
import type { CheckedAxis, Dims, Elem, Expr, Input, OfRank, PerAxis, Position, Rank } from '../../types/index.js';
import { extensions, type Extension } from '../core/boundary.js';
import { checkAxis, checkFunction, checkInteger, checkOptions, checkWhole } from '../core/checks.js';
import { ArgumentError, describe, LimitError, ShapeError } from '../core/errors.js';
import { limits } from '../core/limits.js';
import { sizeOf, type Shape } from '../core/view.js';
import { makeNode, parameter, type Node } from '../graph/node.js';
import { checkBroadcastTo, checkLimits, indexEntries, perAxis } from './checks.js';
import { checkValue } from './elements/element.js';
import { workingDType } from './elementwise/apply.js';
import { dense, fullParts } from './indexing/selection.js';
import { Lazy } from './lazy.js';
import { broadcastTo } from './views/views.js';

/**
 * How an array continues beyond its ends. For `a b c d`:
 *
 * | Name | Continues as | SciPy |
 * | --- | --- | --- |
 * | `'value'` | `v v │a b c d│ v v` | constant |
 * | `'repeat'` | `a a │a b c d│ d d` | nearest |
 * | `'mirror'` | `c b │a b c d│ c b` | mirror |
 * | `'reflect'` | `b a │a b c d│ d c` | reflect |
 * | `'cyclic'` | `c d │a b c d│ a b` | wrap |
 *
 * @category Neighbourhoods
 */
export type Boundary = 'value' | 'repeat' | 'mirror' | 'reflect' | 'cyclic';

/** What lies beyond the ends. @category Neighbourhoods */
export interface BoundaryOptions<T extends Elem = Elem> {
  /** `'mirror'` unless the function says otherwise. */
  readonly boundary?: Boundary;
  /** The constant of the `'value'` boundary, 0 by default. */
  readonly value?: Input<T>;
}

/**
 * What the body of a `stencil` is given: a function from an offset to the whole array, as seen from there.
 *
 * @signature (...offset: Dims<N>): Expr<T, N, S>
 * @signature (offset: Position<N>): Expr<T, N, S>
 * @category Neighbourhoods
 */
export interface At<T extends Elem, N extends Rank, S extends Dims<N> = Dims<N>> {
  (...offset: Dims<N>): Expr<T, N, S>;
  (offset: Position<N>): Expr<T, N, S>;
  <I extends [unknown, ...unknown[]]>(...offset: WrongCount<I, I, N, 'an offset'>): Expr<T, N, S>;
  /**
   * With an offset for each axis in a plain list, whose length is checked at run time: for any rank.
   *
   * @throws IndexError for the wrong number of offsets; ArgumentError unless they are whole.
   * @example
   * ```ts
   * import { array, stencil } from 'ndfuse';
   * const x = array([[1, 2], [3, 4]]);
   * const diagonal = x.shape.map(() => 1);
   * stencil(x, (at) => at.by(diagonal), { boundary: 'value' }).toArray(); // => [[4, 0], [0, 0]]
   * ```
   */
  by(offsets: readonly number[]): Expr<T, N, S>;
  /**
   * With an offset along one axis only.
   *
   * @throws AxisError for an axis out of range; ArgumentError unless the offset is whole.
   * @example
   * ```ts
   * import { array, stencil } from 'ndfuse';
   * stencil(array([[1, 2], [3, 4]]), (at) => at.along(-1, 1), { boundary: 'cyclic' }).toArray(); // => [[2, 1], [4, 3]]
   * ```
   */
  along<A extends number>(axis: CheckedAxis<A, N>, offset: number): Expr<T, N, S>;
}

interface Edge {
  readonly rule: Extension;
  readonly fills: readonly Node[];
}

const edgeOptions = ['boundary', 'value'];

function edgeFor({ element }: Lazy, options: unknown, usual: Extension): Edge {
  const { boundary = usual, value = 0 } = checkOptions(options, edgeOptions);
  const rule = extensions.find((name) => name === boundary);
  if (boundary === 'crop')
    throw new ArgumentError("the boundary 'crop' has no meaning here: it gives no value beyond the ends");
  if (!rule) throw new ArgumentError(`unknown boundary ${describe(boundary)}: use ${extensions.join(', ')}`);
  return {
    rule,
    fills: checkValue(rule === 'value' ? value : 0, element).map((raw) => parameter(raw, element.scalar)),
  };
}

const extended = (x: Lazy, { rule, fills }: Edge): Node[] =>
  fullParts(x).map((part, i) => makeNode('extend', part.type, x.domain, [part, fills[i]], rule));

/** The parts of `x`, continued as `options` say: mirrored, unless they say otherwise. */
export const extendedBy = (x: Lazy, options: unknown): Node[] => extended(x, edgeFor(x, options, 'mirror'));

/** The smallest offset that reads the same samples from every position, so that no halo is longer than its axis. */
function shortest(offset: number, n: number, rule: Extension): number {
  if (rule === 'value' || rule === 'repeat') return Math.max(-n, Math.min(n, offset)) + 0;
  const period = Math.max(1, rule === 'cyclic' ? n : rule === 'mirror' ? 2 * n - 2 : 2 * n);
  return Math.abs(offset) <= period / 2 ? offset : offset - period * Math.round(offset / period);
}

/**
 * Computes each element from its neighbours. `body` is traced once: `at(-1, 0)` is the whole array, seen one step back
 * along the first axis. It is lazy, finds its own footprint, and fuses with what comes before and after it. The
 * neighbours have the element type of `x`, so convert integers first where they could wrap.
 *
 * @throws IndexError for the wrong number of offsets; ArgumentError unless they are whole, and for the boundary
 * `'crop'` or an unknown one; DTypeError if `x` cannot hold `value`; LimitError beyond `limits.taps`.
 * @example
 * ```ts
 * import { array, stencil } from 'ndfuse';
 * stencil(array([1, 2, 4]), (at) => at(1).sub(at(-1)), { boundary: 'repeat' }).toArray(); // => [1, 3, 2]
 * ```
 * @category Neighbourhoods
 */
export function stencil<T extends Elem, N extends Rank, S extends Dims<N>, U extends Elem>(
  x: Expr<T, N, S>,
  body: (at: At<T, N, S>) => Expr<U>,
  options?: NoInfer<BoundaryOptions<T>>,
): Expr<U, N, S>;
export function stencil(given: unknown, body: unknown, options?: unknown): Expr {
  const x = dense(given);
  const { element, domain } = x;
  const edge = edgeFor(x, options, 'mirror');
  const sources = extended(x, edge);
  const taps = new Map<string, Lazy>();
  const at = (...args: unknown[]): Lazy => {
    const offsets = indexEntries(args, domain.length, 'an offset').map((offset, axis) =>
      shortest(checkInteger(offset, 'an offset'), domain[axis], edge.rule),
    );
    let tap = taps.get(offsets.join());
    if (!tap) {
      if (taps.size === limits.taps) throw new LimitError(`a stencil is beyond the limit of ${limits.taps} neighbours`);
      tap = new Lazy(
        element,
        domain,
        sources.map((source) => makeNode('shift', source.type, domain, [source], offsets)),
      );
      taps.set(offsets.join(), tap);
    }
    return tap;
  };
  const along = (axis: unknown, offset: unknown): Lazy =>
    at(...domain.map((_, k): unknown => (k === checkAxis(axis, domain.length) ? offset : 0)));
  const result = dense(checkFunction(body, 'a stencil')(Object.assign(at, { along, by: at })));
  checkBroadcastTo(result.domain, domain);
  return broadcastTo(new Lazy(result.element, result.domain, result.parts), domain);
}

/**
 * The sum, minimum or maximum of `size` consecutive samples along an axis, in the element type of `x`. It is lazy and
 * fuses. The cost does not grow with `size`, and a sample, however large or NaN, affects only the windows that hold it.
 *
 * @param options - `before` is how many of the samples precede the position: half of them, rounded down, by default.
 * @throws AxisError for an axis out of range; ArgumentError unless `size` is a whole number from 1 up and `before` is
 * less; DTypeError for the minimum or maximum of complex numbers; LimitError beyond `limits.window`.
 * @example
 * ```ts
 * import { array, running } from 'ndfuse';
 * running(array([1, 2, 4]), 'sum', { axis: 0, size: 3, boundary: 'value' }).toArray(); // => [3, 7, 6]
 * ```
 * @category Neighbourhoods
 */
export function running<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  operation: 'sum' | 'min' | 'max',
  options: NoInfer<BoundaryOptions<T>> & {
    readonly axis: CheckedAxis<A, N>;
    readonly size: number;
    readonly before?: number;
  },
): Expr<T, N, Joint<N, S, Self, Now>>;
export function running(given: unknown, operation: unknown, options: unknown): Expr {
  const x = dense(given);
  const op =
    operation === 'sum' ? 'add' : operation === 'min' ? 'minimum' : operation === 'max' ? 'maximum' : undefined;
  if (!op) throw new ArgumentError(`unknown operation ${describe(operation)}: use sum, min, max`);
  workingDType(op, x.element.dtype);
  const settings = checkOptions(options, ['axis', 'size', 'before', ...edgeOptions]);
  const axis = checkAxis(settings.axis, x.domain.length);
  const size = checkWhole(settings.size, 'a window', 1);
  const before = checkWhole(settings.before ?? Math.floor(size / 2), 'before', 0);
  if (before >= size) throw new ArgumentError(`before must be less than the window, ${size}, not ${before}`);
  if (size > limits.window) throw new LimitError(`a window of ${size} is beyond the limit of ${limits.window}`);
  const { boundary, value } = settings;
  const parts = extendedBy(x, { boundary, value }).map((source) =>
    makeNode('window', source.type, x.domain, [source], { axis, size, before, op }),
  );
  return new Lazy(x.element, x.domain, size === 1 ? x.parts : parts);
}

function padded(x: Lazy, shape: Shape, before: readonly number[], { rule, fills }: Edge): Lazy {
  if (sizeOf(x.domain) === 0 && sizeOf(shape) > 0 && rule !== 'value')
    throw new ShapeError(`an empty array cannot be continued by '${rule}'`);
  return new Lazy(
    x.element,
    shape,
    fullParts(x).map((part, i) => makeNode('pad', part.type, shape, [part, fills[i]], { rule, before })),
  );
}

type Widths<N extends Rank> = PerAxis<N> | { readonly before?: PerAxis<N>; readonly after?: PerAxis<N> };

/**
 * Adds samples at the ends of each axis. It is lazy. The boundary is `'value'` by default, as in NumPy.
 *
 * @signature <T extends Elem, N>(x: Expr<T, N>, width: PerAxis<N> | { before?: PerAxis<N>; after?: PerAxis<N> }, options?: BoundaryOptions<T>): Expr<T, N>
 * @param width - How many on both sides, or `{ before, after }`.
 * @throws ArgumentError unless the widths are whole numbers from 0 up; ShapeError for the wrong number of them, or an
 * empty `x` with another boundary than `'value'`.
 * @example
 * ```ts
 * import { array, pad } from 'ndfuse';
 * pad(array([1, 2, 3]), { before: 2, after: 0 }, { boundary: 'mirror' }).toArray(); // => [3, 2, 1, 2, 3]
 * ```
 * @category Arrange
 */
export function pad<
  T extends Elem,
  N extends Rank,
  S extends Dims<N> = Dims<N>,
  const W = never,
  Self = never,
  Extra = [],
>(
  x: Expr<T, N, S> | Seen<Self>,
  width: NoInfer<Widths<N>> | Seen<W>,
  options?: NoInfer<BoundaryOptions<T>>,
  ...gate: OnlyIf<[IsUnion<Self>, HasName<S>, W] extends [false, true, Widths<N>] ? true : false, Extra>
): Expr<T, N, OfRank<Padded<S, W>, N>>;
export function pad<T extends Elem, N extends Rank>(
  x: Expr<T, N>,
  width: NoInfer<Widths<N>>,
  options?: NoInfer<BoundaryOptions<T>>,
): Expr<T, N>;
export function pad(given: unknown, width: unknown, options?: unknown): Expr {
  const x = dense(given);
  const sides =
    typeof width === 'object' && width !== null && !(Symbol.iterator in width)
      ? checkOptions(width, ['before', 'after'])
      : { before: width, after: width };
  const [before, after] = [sides.before, sides.after].map((side = 0) =>
    perAxis(side, x.domain.length, 'a width').map((each) => checkWhole(each, 'a width', 0)),
  );
  return padded(
    x,
    checkLimits(x.domain.map((extent, k) => before[k] + extent + after[k])),
    before,
    edgeFor(x, options, 'value'),
  );
}

/**
 * Moves the elements towards higher indices; those that fall off one end come in at the other. It is lazy.
 *
 * @signature <T extends Elem, N, S>(x: Expr<T, N, S>, shift: number, axis: Axis<N>): Expr<T, N, S>
 * @signature <T extends Elem, N, S>(x: Expr<T, N, S>, shift: PerAxis<N>): Expr<T, N, S>
 * @param shift - A distance along `axis`, or without one a distance for each axis.
 * @throws ArgumentError unless the distances are whole numbers; ShapeError for the wrong number of them; AxisError for
 * an axis out of range.
 * @example
 * ```ts
 * import { array, roll } from 'ndfuse';
 * roll(array([1, 2, 3]), 1, 0).toArray(); // => [3, 1, 2]
 * ```
 * @category Arrange
 */
export function roll<T extends Elem, N extends Rank, S extends Dims<N>, A extends number, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
  shift: number,
  axis: CheckedAxis<A, N>,
): Expr<T, N, Joint<N, S, Self, Now>>;
export function roll<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
  shift: NoInfer<PerAxis<N>>,
): Expr<T, N, Joint<N, S, Self, Now>>;
export function roll(given: unknown, shift: unknown, axis?: unknown): Expr {
  const x = dense(given);
  const rank = x.domain.length;
  const only = axis === undefined ? undefined : checkAxis(axis, rank);
  const shifts: unknown[] =
    only === undefined ? perAxis(shift, rank, 'shift') : x.domain.map((_, k) => (k === only ? shift : 0));
  return padded(
    x,
    x.domain,
    shifts.map((each, k) => (checkInteger(each, 'shift') % (x.domain[k] || 1)) + 0),
    edgeFor(x, undefined, 'cyclic'),
  );
}

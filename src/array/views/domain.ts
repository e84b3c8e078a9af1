/* Ranges and boxes of indices as values. */
import type { Elem, Expr, NdArray, Ok, PerAxis, Position, Rank, Real, TinyVector } from '../../../types/index.js';
import type { SliceExtent } from '../../../types/slice.js';
import { checkInteger, checkWhole } from '../../core/checks.js';
import { describe, IndexError } from '../../core/errors.js';
import { checkNumbers, perAxis } from '../checks.js';
import { elementOf } from '../elements/element.js';
import { vec } from '../elements/tiny.js';
import { dense } from '../indexing/selection.js';
import { rowMajor } from '../lazy.js';
import { crop, sliceAlong } from './views.js';

/**
 * A range for `slice`, moved by some indices: Blitz++'s `I + 1`. Bounds that count from the end go on doing so.
 *
 * @throws IndexError if a bound would pass the end that it counts from.
 * @example
 * ```ts
 * import { array, shiftRange } from 'ndfuse';
 * const [x, inner] = [array([1, 2, 4, 8]), '1:-1'];
 * x.slice(shiftRange(inner, 1)).sub(x.slice(shiftRange(inner, -1))).toArray(); // => [3, 6]
 * ```
 * @category Index
 */
export function shiftRange<R extends string>(range: Ok<SliceExtent<number, R>, R>, by: number): string;
export function shiftRange(range: string, by: unknown): string {
  // Slicing an empty array checks the text.
  sliceAlong(rowMajor(elementOf('u8'), [0]), 0, range);
  const distance = checkInteger(by, 'shift');
  const [start, stop, ...step] = range.split(':').map((part) => part.trim());
  const backwards = Number(step[0]) < 0;
  // An open bound stands for 0 or -1. For a stop, that is counted from the end at which the range stops.
  const open = backwards ? -1 : 0;
  const moved = [start, stop].map((text, isStop) => {
    const stopsOpen = isStop === 1 && text === '';
    const bound = text === '' ? open : Number(text);
    const fromEnd = stopsOpen ? !backwards : bound < 0;
    const next = bound + distance;
    if (isStop && next === open && fromEnd !== backwards) return '';
    if (next < 0 !== fromEnd) throw new IndexError(`cannot shift ${describe(range)} by ${distance}: it passes an end`);
    return next;
  });
  return [...moved, ...step].join(':');
}

/** A box of indices, from `start` up to, but not including, `stop`. It is immutable. @category Index */
export interface Box<N extends Rank = Rank> {
  /** The first index. */
  readonly start: TinyVector<'f64', N>;
  /** Where each axis ends. */
  readonly stop: TinyVector<'f64', N>;
  /** The distance between its indices. */
  readonly step: TinyVector<'f64', N>;
  /** How many indices it has along each axis. */
  readonly extents: TinyVector<'f64', N>;
  /**
   * Both ends moved inwards by this many indices.
   *
   * @throws IndexError if the ends would cross; ArgumentError unless the distances are whole; ShapeError for a list of
   * the wrong length.
   * @example
   * ```ts
   * import { box } from 'ndfuse';
   * box([0, 0], [4, 6]).shrink(1).extents.toArray(); // => [2, 4]
   * ```
   */
  shrink(by: PerAxis<N>): Box<N>;
  /**
   * Both ends moved outwards.
   *
   * @throws ArgumentError unless the distances are whole; ShapeError for a list of the wrong length.
   * @example
   * ```ts
   * import { box } from 'ndfuse';
   * box([2], [4]).expand(1).start.toArray(); // => [1]
   * ```
   */
  expand(by: PerAxis<N>): Box<N>;
  /**
   * Both ends moved towards higher indices.
   *
   * @throws ArgumentError unless the distances are whole; ShapeError for a list of the wrong length.
   * @example
   * ```ts
   * import { box } from 'ndfuse';
   * box([0, 0], [2, 2]).shift([0, 3]).stop.toArray(); // => [2, 5]
   * ```
   */
  shift(by: PerAxis<N>): Box<N>;
  /**
   * Whether this is one of its indices.
   *
   * @throws ShapeError for an index of another rank.
   * @example
   * ```ts
   * import { box } from 'ndfuse';
   * box([0], [6], 2).contains([3]); // => false
   * ```
   */
  contains(index: Position<N>): boolean;
  /**
   * The part of `x` in the box: of an array, a view that writes through.
   *
   * @throws IndexError unless the box lies inside `x`.
   * @example
   * ```ts
   * import { box, zeros } from 'ndfuse';
   * const x = zeros([4]);
   * box([1], [3]).view(x).assign(7);
   * x.toArray(); // => [0, 7, 7, 0]
   * ```
   */
  view<T extends Elem>(x: NdArray<T, N>): NdArray<T, N>;
  view<T extends Elem>(x: Expr<T, N>): Expr<T, N>;
}

function makeBox(start: number[], stop: number[], step: number[]): Record<keyof Box<Rank>, unknown> {
  if (start.some((first, k) => checkInteger(first, 'start') > checkInteger(stop[k], 'stop')))
    throw new IndexError(`the box from ${describe(start)} to ${describe(stop)} ends before it starts`);
  const moving = (low: number, high: number) => (by: unknown) => {
    const distances = perAxis(by, start.length, 'the distance');
    const move = (corner: number[], sign: number): number[] => corner.map((each, k) => each + sign * distances[k]);
    return makeBox(move(start, low), move(stop, high), step);
  };
  return Object.freeze({
    start: vec(...start),
    stop: vec(...stop),
    step: vec(...step),
    extents: vec(...start.map((first, k) => Math.ceil((stop[k] - first) / checkWhole(step[k], 'step', 1)))),
    shrink: moving(1, -1),
    expand: moving(-1, 1),
    shift: moving(1, 1),
    contains: (index: unknown) =>
      perAxis(index, start.length, 'an index').every(
        (each, k) => each >= start[k] && each < stop[k] && (each - start[k]) % step[k] === 0,
      ),
    view: (x: unknown) => crop(dense(x), start, stop, step),
  });
}

/**
 * A box of indices as one value: all those of an array, or those from `start` up to `stop` in steps of `step`.
 * Negative indices do not count from the end: they lie outside every array.
 *
 * @signature (x: Expr<Elem, N>): Box<N>
 * @signature (start: Position<N>, stop: Position<N>, step?: PerAxis<N>): Box<N>
 * @throws IndexError if it ends before it starts; ArgumentError unless the numbers are whole.
 * @example
 * ```ts
 * import { array, box } from 'ndfuse';
 * const x = array([1, 2, 4, 8]);
 * box(x).shrink(1).shift(1).view(x).toArray(); // => [4, 8]
 * box([0], [4], 2).view(x).toArray(); // => [1, 4]
 * ```
 * @category Index
 */
export function box<N extends Rank>(x: Expr<Elem, N>): Box<N>;
export function box<N extends Rank>(
  start: TinyVector<Real, N>,
  stop: NoInfer<Position<N>>,
  step?: NoInfer<PerAxis<N>>,
): Box<N>;
export function box<const S extends readonly number[]>(
  start: S,
  stop: Position<S['length']>,
  step?: PerAxis<S['length']>,
): Box<S['length']>;
export function box(first: unknown, stop?: unknown, step: unknown = 1): Record<keyof Box<Rank>, unknown> {
  const whole = stop === undefined ? dense(first).domain : undefined;
  const start = whole?.map(() => 0) ?? checkNumbers(first, 'start');
  return makeBox(start, perAxis(whole ?? stop, start.length, 'stop'), perAxis(step, start.length, 'step'));
}

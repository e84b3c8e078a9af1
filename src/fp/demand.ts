/* The dtype, rank or shape that a caller requires of an array whose type is not known yet. */
import { type Either, left, right } from 'fp-ts/lib/Either.js';
import {
  ArgumentError,
  DTypeError,
  isExpr,
  LimitError,
  limits,
  ShapeError,
  zeros,
  type Dims,
  type DType,
  type Elem,
  type Expr,
  type ExtentName,
  type NamedShape,
  type NdError,
  type OfRank,
  type Rank,
  type WithScalar,
} from '../array/index.js';
import { checkRequiredOptions } from '../core/checks.js';
import { showElement } from '../core/dtype.js';
import { describe } from '../core/errors.js';
import { isExtent, isExtentName, namesMismatch } from '../core/names.js';
import { showShape } from '../core/view.js';
import type { Like } from './checks.js';

/** What an array must be. Whatever is left out may be anything. @category Codecs */
export interface Demand<Extent extends ExtentName = number | null> {
  /** The element type. */
  readonly dtype?: Elem;
  /** The number of axes. */
  readonly rank?: number;
  /** For each axis an extent, `null` for any, or in an `AnyDemand` a name such as `'n'`. It implies the rank. */
  readonly shape?: readonly Extent[];
}

/** A demand whose shape may have names. @category Codecs */
export type AnyDemand = Demand<ExtentName>;

/** What `X`, with element type `T`, rank `N` and shape `S`, is once it has met demand `D`. @category Codecs */
export type Demanded<X, D, T extends Elem = Elem, N extends Rank = Rank, S extends Dims<N> = Dims<N>> = (
  D extends { readonly dtype: infer U extends Elem }
    ? U extends { readonly dtype: infer C }
      ? WithScalar<U, Extract<C, DType>>
      : U
    : T
) extends infer E extends Elem
  ? D extends { readonly shape: infer R extends readonly unknown[] }
    ? Like<X, E, R['length'], OfRank<NamedShape<R>, R['length']>>
    : D extends { readonly rank: infer M extends Rank }
      ? Like<X, E, M, Dims<M>>
      : Like<X, E, N, S>
  : never;

/** A demand that is checked, and safe from later changes to the one given. */
export function checkDemand(demand: AnyDemand): AnyDemand {
  checkRequiredOptions(demand, ['dtype', 'rank', 'shape']);
  const { dtype, shape, rank = shape?.length } = demand;
  if (shape !== undefined && !(Array.isArray(shape) && shape.every(isExtentName)))
    throw new ShapeError('a demanded shape is a list of whole numbers from 0 up, names, or null for any extent');
  if (rank !== undefined && !isExtent(rank)) throw new ShapeError('a rank is a whole number from 0 up');
  if (rank !== undefined && rank > limits.rank)
    throw new LimitError(`rank ${rank} is beyond the limit of ${limits.rank}`);
  if (shape && shape.length !== rank) throw new ShapeError(`shape ${showShape(shape)} does not have rank ${rank}`);
  return { dtype: dtype === undefined ? undefined : zeros([0], dtype).dtype, rank, shape: shape && [...shape] };
}

export function dtypeMismatch({ dtype }: AnyDemand, found: Elem): string | undefined {
  if (dtype === undefined || showElement(dtype) === showElement(found)) return undefined;
  return `expected dtype ${showElement(dtype)}, not ${showElement(found)}`;
}

export function shapeMismatch({ rank, shape }: AnyDemand, found: readonly number[]): string | undefined {
  if (shape) return namesMismatch(shape, found);
  return rank === undefined || rank === found.length ? undefined : `expected rank ${rank}, not ${found.length}`;
}

/**
 * Narrows an array or expression to a dtype, rank or shape, or says how it differs. Nothing is copied or converted.
 *
 * @throws ShapeError, DTypeError or ArgumentError at once if the demand itself makes no sense.
 * @example
 * ```ts
 * import { zeros, type NdArray } from 'ndfuse';
 * import { narrow, pipe } from 'ndfuse/fp';
 * const x: NdArray = zeros([5, 3], 'u8');
 * const rows = pipe(x, narrow({ dtype: 'u8', shape: [null, 3] })); // Either<NdError, NdArray<'u8', 2, [number, 3]>>
 * rows._tag; // => 'Right'
 * ```
 * @category Either
 */
export function narrow<const D extends AnyDemand>(
  demand: D,
): <T extends Elem, N extends Rank, S extends Dims<N>, X>(
  x: X & Expr<T, N, S>,
) => Either<NdError, Demanded<X, D, T, N, S>>;
export function narrow(given: AnyDemand): (x: never) => Either<NdError, unknown> {
  const demand = checkDemand(given);
  return (x: unknown): Either<NdError, Expr> => {
    if (!isExpr(x)) return left(new ArgumentError(`narrow needs an array or expression, not ${describe(x)}`));
    const dtype = dtypeMismatch(demand, x.dtype);
    if (dtype) return left(new DTypeError(dtype));
    if (demand.rank === undefined) return right(x);
    // Reading the shape of a selection runs its mask, so it is read only where extents are demanded.
    const shape = shapeMismatch(demand, demand.shape ? x.shape : new Array<number>(x.rank));
    return shape ? left(new ShapeError(shape)) : right(x);
  };
}

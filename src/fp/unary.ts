/* The types of elementwise functions of one array, and the functions that have a type of their own. */
import type { Family } from '../../types/index.js';
import type { Dims, DType, Elem, ElemOf, Expr, FloatOf, Inexact, Rank, Real, RealOf } from '../array/index.js';
import type { KeptOr, Takes, Truth } from './checks.js';
import { unary } from './data-last.js';

/**
 * An elementwise function that keeps the element type.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { neg, pipe, square } from 'ndfuse/fp';
 * pipe(array([1, 2], 'i8'), square, neg).toArray(); // => [-1, -4]
 * ```
 * @category Signatures
 */
export type Keeping<F extends Family, Taken extends DType> = <T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S> & Takes<F, Taken, T>,
) => Expr<T, N, S>;

/**
 * An elementwise function for which integers give floats.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sqrt } from 'ndfuse/fp';
 * pipe(array([4, 9], 'u8'), sqrt); // Expr<'f32', 1, [2]>
 * ```
 * @category Signatures
 */
export type Maths<Taken extends DType> = <T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S> & Takes<'realMaths', Taken, T>,
) => Expr<KeptOr<T, Inexact, FloatOf<T>>, N, S>;

/** A test of each component. @category Signatures */
export type Predicate<Taken extends DType = DType> = <T extends ElemOf<Taken>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
) => Expr<Truth<T>, N, S>;

/**
 * The magnitude. It is real for complex elements.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { abs, pipe } from 'ndfuse/fp';
 * pipe(array([-3, 2]), abs).toArray(); // => [3, 2]
 * ```
 * @category Elementwise
 */
export const abs =
  unary<
    <T extends Elem, N extends Rank, S extends Dims<N>>(
      x: Expr<T, N, S>,
    ) => Expr<KeptOr<T, ElemOf<Real>, RealOf<T>>, N, S>
  >('abs');

/**
 * The angle of a complex number, from -π to π.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { arg, pipe } from 'ndfuse/fp';
 * pipe(array([{ re: 3, im: 4 }]), arg).toArray(); // => [0.9273]
 * ```
 * @category Elementwise
 */
export const arg =
  unary<<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<RealOf<FloatOf<T>>, N, S>>('arg');

/**
 * Integers and bools as the floats that they promote to; anything else as it is.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, toFloat } from 'ndfuse/fp';
 * pipe(array([1, 2], 'u8'), toFloat).dtype; // => 'f32'
 * ```
 * @category Elementwise
 */
export const toFloat =
  unary<<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<FloatOf<T>, N, S>>('toFloat');

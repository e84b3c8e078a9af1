/*
 * Algebraic structures, each only for the dtypes where its laws hold to the bit. An instance is for one element type and
 * one shape, which `like` gives: broadcasting would make `concat` partial and the identity ambiguous.
 */
import type { BooleanAlgebra } from 'fp-ts/lib/BooleanAlgebra.js';
import type { BoundedDistributiveLattice } from 'fp-ts/lib/BoundedDistributiveLattice.js';
import type { Group } from 'fp-ts/lib/Group.js';
import type { Magma } from 'fp-ts/lib/Magma.js';
import type { Monoid } from 'fp-ts/lib/Monoid.js';
import type { Ring } from 'fp-ts/lib/Ring.js';
import type { Semigroup } from 'fp-ts/lib/Semigroup.js';
import type { SetAxis } from '../../types/index.js';
import {
  ArgumentError,
  concat,
  DTypeError,
  isExpr,
  zeros,
  type CheckedAxis,
  type Dims,
  type DType,
  type Elem,
  type Expr,
  type Int,
  type Numeric,
  type Rank,
  type Real,
} from '../array/index.js';
import { isComplexType, isWholeType } from '../core/dtype.js';
import { extremes } from '../core/scalar.js';
import { carrierOf, type Carrier, type Holding, type Member } from './carrier.js';
import type { Tensor } from './element.js';

/** What an implementation returns. An instance is invariant in its type, so no one instance covers all overloads. */
type Members<Instance> = Record<keyof Instance, unknown>;

/** For each elementwise operation, the dtypes where it is associative. */
type Associative = {
  add: Int | 'bool';
  mul: Int | 'bool';
  minimum: Real;
  maximum: Real;
  and: Int | 'bool';
  or: Int | 'bool';
  xor: Int | 'bool';
};

/** For each elementwise operation, the dtypes that it keeps. */
type Closed = Omit<Associative, 'add' | 'mul'> & {
  add: DType;
  sub: Numeric;
  mul: DType;
};

const isReal = (dtype: DType): boolean => !isComplexType(dtype);
const isInteger = (dtype: DType): boolean => isWholeType(dtype) && dtype !== 'bool';

/** Asked only of the dtypes for which a structure has been found lawful, and those are real. */
const boundsOf = (dtype: DType): ReturnType<typeof extremes> => extremes(dtype as Real);
const allBits = (dtype: DType): number | bigint => (dtype.startsWith('i') ? -1n : boundsOf(dtype)[1]);

interface Laws {
  readonly isClosed: (dtype: DType) => boolean;
  readonly isAssociative: (dtype: DType) => boolean;
  readonly identity: (dtype: DType) => number | bigint;
}

const laws: Readonly<Record<keyof Closed, Laws>> = {
  add: { isClosed: () => true, isAssociative: isWholeType, identity: () => 0 },
  sub: { isClosed: (dtype) => dtype !== 'bool', isAssociative: () => false, identity: () => 0 },
  mul: { isClosed: () => true, isAssociative: isWholeType, identity: () => 1 },
  minimum: { isClosed: isReal, isAssociative: isReal, identity: (dtype) => boundsOf(dtype)[1] },
  maximum: { isClosed: isReal, isAssociative: isReal, identity: (dtype) => boundsOf(dtype)[0] },
  and: { isClosed: isWholeType, isAssociative: isWholeType, identity: allBits },
  or: { isClosed: isWholeType, isAssociative: isWholeType, identity: () => 0 },
  xor: { isClosed: isWholeType, isAssociative: isWholeType, identity: () => 0 },
};

function carrierFor(structure: string, like: unknown, holds: (dtype: DType) => boolean): Carrier {
  const carrier = carrierOf(like);
  if (!holds(carrier.dtype)) throw new DTypeError(`there is no lawful ${structure} for ${carrier.dtype}`);
  return carrier;
}

function lawsOf(operation: keyof Closed): Laws {
  if (typeof operation === 'string' && Object.hasOwn(laws, operation)) return laws[operation];
  throw new ArgumentError(`the operation must be one of ${Object.keys(laws).join(', ')}`);
}

/**
 * An elementwise operation with no promise of laws. Sums and products of floats are only this, since they round.
 *
 * @signature (operation: 'add' | 'sub' | 'mul' | 'minimum' | 'maximum' | 'and' | 'or' | 'xor', like: X): Magma<Member<X>>
 * @param like - An array, vector or matrix of the element type and shape to combine. Its values are not read.
 * @throws DTypeError if the operation does not keep the dtype.
 * @example
 * ```ts
 * import { vec } from 'ndfuse';
 * import { getMagma } from 'ndfuse/fp';
 * getMagma('add', vec(0, 0)).concat(vec(0.5, 1), vec(1, 1)).toArray(); // => [1.5, 2]
 * ```
 * @category Instances
 */
export function getMagma<Op extends keyof Closed, X extends Tensor>(
  operation: Op,
  like: X & Holding<`magma of ${Op}`, X, Closed[Op]>,
): Magma<Member<X>>;
export function getMagma(operation: keyof Closed, like: unknown): Members<Magma<Tensor>> {
  const { isClosed } = lawsOf(operation);
  return { concat: carrierFor(`magma of ${operation}`, like, isClosed).binary(operation) };
}

/**
 * An associative and commutative elementwise operation. Arrays are combined lazily.
 *
 * @signature (operation: 'add' | 'mul' | 'minimum' | 'maximum' | 'and' | 'or' | 'xor', like: X): Semigroup<Member<X>>
 * @param like - An array, vector or matrix of the element type and shape to combine. Its values are not read.
 * @throws DTypeError where the law fails, as for sums of floats. `concat` throws for another element type or shape.
 * @example
 * ```ts
 * import { array, zeros } from 'ndfuse';
 * import { getSemigroup } from 'ndfuse/fp';
 * getSemigroup('maximum', zeros([2])).concat(array([1, 5]), array([3, 2])).toArray(); // => [3, 5]
 * ```
 * @category Instances
 */
export function getSemigroup<Op extends keyof Associative, X extends Tensor>(
  operation: Op,
  like: X & Holding<`semigroup of ${Op}`, X, Associative[Op]>,
): Semigroup<Member<X>>;
export function getSemigroup(operation: keyof Associative, like: unknown): Members<Semigroup<Tensor>> {
  const { isAssociative } = lawsOf(operation);
  return { concat: carrierFor(`semigroup of ${operation}`, like, isAssociative).binary(operation) };
}

/**
 * `getSemigroup` with its identity, which takes no memory and cannot be written to.
 *
 * @signature (operation: 'add' | 'mul' | 'minimum' | 'maximum' | 'and' | 'or' | 'xor', like: X): Monoid<Member<X>>
 * @throws DTypeError where the laws fail, as for sums of floats.
 * @example
 * ```ts
 * import { concatAll } from 'fp-ts/lib/Monoid.js';
 * import { vec, vectorOf } from 'ndfuse';
 * import { getMonoid } from 'ndfuse/fp';
 * concatAll(getMonoid('minimum', vectorOf('f64', 2)))([vec(1, 5), vec(3, 2)]).toArray(); // => [1, 2]
 * ```
 * @category Instances
 */
export function getMonoid<Op extends keyof Associative, X extends Tensor>(
  operation: Op,
  like: X & Holding<`monoid of ${Op}`, X, Associative[Op]>,
): Monoid<Member<X>>;
export function getMonoid(operation: keyof Associative, like: unknown): Members<Monoid<Tensor>> {
  const { isAssociative, identity } = lawsOf(operation);
  const { binary, constant, dtype } = carrierFor(`monoid of ${operation}`, like, isAssociative);
  return { concat: binary(operation), empty: constant(identity(dtype)) };
}

/**
 * Integers under addition, which wraps.
 *
 * @throws DTypeError for any other dtype.
 * @example
 * ```ts
 * import { array, zeros } from 'ndfuse';
 * import { getGroup } from 'ndfuse/fp';
 * getGroup(zeros([1], 'u8')).inverse(array([1], 'u8')).toArray(); // => [255]
 * ```
 * @category Instances
 */
export function getGroup<X extends Tensor>(like: X & Holding<'group', X, Int>): Group<Member<X>>;
export function getGroup(like: unknown): Members<Group<Tensor>> {
  const { binary, unary, constant } = carrierFor('group', like, isInteger);
  return { concat: binary('add'), empty: constant(0), inverse: unary('neg') };
}

/**
 * Integers under elementwise addition and multiplication, which wrap.
 *
 * @throws DTypeError for any other dtype.
 * @example
 * ```ts
 * import { vectorOf } from 'ndfuse';
 * import { getRing } from 'ndfuse/fp';
 * const { add, one } = getRing(vectorOf('i32', 2));
 * add(one, one).toArray(); // => [2, 2]
 * ```
 * @category Instances
 */
export function getRing<X extends Tensor>(like: X & Holding<'ring', X, Int>): Ring<Member<X>>;
export function getRing(like: unknown): Members<Ring<Tensor>> {
  const { binary, constant } = carrierFor('ring', like, isInteger);
  return { add: binary('add'), sub: binary('sub'), mul: binary('mul'), zero: constant(0), one: constant(1) };
}

/**
 * Integers and bools under `minimum` and `maximum`. Floats are no lattice, since NaN is not absorbed.
 *
 * @throws DTypeError for any other dtype.
 * @example
 * ```ts
 * import { vectorOf } from 'ndfuse';
 * import { getLattice } from 'ndfuse/fp';
 * getLattice(vectorOf('i8', 2)).one.toArray(); // => [127, 127]
 * ```
 * @category Instances
 */
export function getLattice<X extends Tensor>(
  like: X & Holding<'lattice', X, Int | 'bool'>,
): BoundedDistributiveLattice<Member<X>>;
export function getLattice(like: unknown): Members<BoundedDistributiveLattice<Tensor>> {
  const { binary, constant, dtype } = carrierFor('lattice', like, isWholeType);
  const [zero, one] = boundsOf(dtype).map(constant);
  return { meet: binary('minimum'), join: binary('maximum'), zero, one };
}

/**
 * Masks under `and`, `or` and `not`, and integers bit by bit.
 *
 * @throws DTypeError for any other dtype.
 * @example
 * ```ts
 * import { array, zeros } from 'ndfuse';
 * import { getBooleanAlgebra } from 'ndfuse/fp';
 * getBooleanAlgebra(zeros([2], 'bool')).implies(array([true, false]), array([false, false])).toArray(); // => [false, true]
 * ```
 * @category Instances
 */
export function getBooleanAlgebra<X extends Tensor>(
  like: X & Holding<'Boolean algebra', X, Int | 'bool'>,
): BooleanAlgebra<Member<X>>;
export function getBooleanAlgebra(like: unknown): Members<BooleanAlgebra<Tensor>> {
  const { binary, unary, constant, dtype } = carrierFor('Boolean algebra', like, isWholeType);
  const [join, not] = [binary('or'), unary('not')];
  const implies = (a: Tensor, b: Tensor): Tensor => join(not(a), b);
  return { meet: binary('and'), join, not, implies, zero: constant(0), one: constant(allBits(dtype)) };
}

/**
 * Arrays of any element type, joined lazily along an axis. The identity has no extent along it.
 *
 * @param like - Gives the element type and the extents of the other axes.
 * @throws AxisError for an axis out of range. `concat` throws for another element type or other extents.
 * @example
 * ```ts
 * import { array, zeros } from 'ndfuse';
 * import { getConcatMonoid } from 'ndfuse/fp';
 * getConcatMonoid(zeros([0]), 0).concat(array([1]), array([2, 3])).toArray(); // => [1, 2, 3]
 * ```
 * @category Instances
 */
export function getConcatMonoid<T extends Elem, N extends Rank, S extends Dims<N>, A extends number>(
  like: Expr<T, N, S>,
  axis: CheckedAxis<A, N>,
): Monoid<Expr<T, N, Extract<SetAxis<S, A, number>, Dims<N>>>>;
export function getConcatMonoid(like: Expr, axis: number): Members<Monoid<Expr>> {
  if (!isExpr(like)) throw new ArgumentError('only arrays can be joined along an axis');
  const empty = zeros(like.sliceAlong(axis, '0:0').shape, like.dtype);
  const { checkElement } = carrierOf(empty);
  return { concat: (a: Expr, b: Expr) => concat([empty, checkElement(a), checkElement(b)], axis), empty };
}
